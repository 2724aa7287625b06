"""A folder as it stood at one moment, readable however a launcher changes it afterwards."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from warehouse.errors import ResultsError
from warehouse.storage.files import checksum, is_intact
from warehouse.storage.layout import EXPORT, PLAN, RECORDS, Manifest, damaged, read_manifest, record_files

ATTEMPTS = 100


class Snapshot(NamedTuple):
    """Open files, which stay readable when a compaction or a new plan removes their names."""

    folder: Path
    manifest: Manifest
    plan: dict[str, BinaryIO]
    records: list[BinaryIO]
    warnings: list[str]

    def files(self, part: str) -> list[BinaryIO]:
        if part == RECORDS:
            return self.records
        return [self.plan[part]] if part in self.plan else []


@contextmanager
def snapshot(folder: Path, *, with_plan: bool = True) -> Iterator[Snapshot]:
    """Open every file in use, and raise ResultsError with the name of any that is damaged."""
    for _ in range(ATTEMPTS):
        with ExitStack() as stack:
            opened = _try_to_open(folder, stack, with_plan)
            if opened is not None:
                verify([*opened.plan.values(), *opened.records])
                yield opened
                return
    raise ResultsError(f"{folder} changes too fast to be read. Try again.")


def verify(files: list[BinaryIO]) -> None:
    with ThreadPoolExecutor(4) as pool:
        for file, intact in zip(files, pool.map(lambda file: is_intact(file, file.name), files), strict=True):
            if not intact:
                raise damaged(Path(file.name))


def _try_to_open(folder: Path, stack: ExitStack, with_plan: bool) -> Snapshot | None:
    """None if a launcher changed the folder meanwhile."""
    manifest = read_manifest(folder)
    try:
        listed = record_files(folder)
        names = manifest.plan if with_plan else {}
        plan = {part: stack.enter_context((folder / PLAN / name).open("rb")) for part, name in names.items()}
        records: list[BinaryIO] = [stack.enter_context(file.path.open("rb")) for file in listed]
    except FileNotFoundError as error:
        if Path(error.filename).parent.name == PLAN and read_manifest(folder) == manifest:
            raise ResultsError(f"{error.filename} is missing. Run the campaign again to write it.") from None
        if Path(error.filename).is_symlink():
            raise damaged(Path(error.filename)) from None
        return None
    except OSError as error:
        raise ResultsError(f"Cannot read {error.filename}: {error.strerror}.") from None
    # A listing taken during a compaction can miss both the new file and the old ones.
    if record_files(folder)[: len(listed)] != listed:
        return None
    return Snapshot(folder, manifest, dict(plan), records, _check_export(folder, manifest))


def _check_export(folder: Path, manifest: Manifest) -> list[str]:
    try:
        with (folder / EXPORT).open("rb") as file:
            if manifest.export_checksum == checksum(file) or read_manifest(folder) != manifest:
                return []
    except OSError:
        return []
    return [
        f"{folder / EXPORT} is damaged or was changed. It is only a copy for other programs; "
        "running the campaign again rewrites it."
    ]
