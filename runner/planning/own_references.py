"""The user's own best known values, which a campaign names under `best_known`."""

import os
from collections.abc import Callable, Mapping, Sequence

from runner.planning.paths import missing_file
from runner.planning.yaml_file import YamlFile
from warehouse import ResultsError
from warehouse.internal import Reference, match_references, read_references


class OwnReferences:
    """Read before any instance is, and matched once all their names are known."""

    def __init__(self, file: YamlFile, written: str | None) -> None:
        self._path = file.folder / os.path.expanduser(written or "")  # noqa: PTH111
        self._values: Mapping[str, Reference] = {}
        if written is None:
            return
        if not os.path.exists(self._path):  # noqa: PTH110
            raise file.error(["best_known"], str(missing_file(file.folder, written)))
        try:
            self._values = read_references(self._path)
        except ResultsError as error:
            raise file.error(["best_known"], str(error)) from None

    def matching(self, names: Sequence[str], say: Callable[[str], None]) -> Mapping[str, Reference]:
        if not self._values:
            return {}
        matched, warning = match_references(self._values, names, self._path)
        if warning:
            say(f"Warning: {warning}")
        return matched
