"""Finding campaigns, and saying which file was probably meant."""

import os
from pathlib import Path

from instance_gen import InputError
from instance_gen.internal import nearest

BUNDLED_FOLDER = Path(__file__).resolve().parent.parent / "campaigns"


def bundled_campaigns() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BUNDLED_FOLDER.glob("*.yaml"))}


def find_campaign(name: str | os.PathLike[str]) -> Path:
    """A file of that name, or else the bundled campaign."""
    path, bundled = Path(name), bundled_campaigns()
    if path.is_file():
        return path
    if str(name) in bundled:
        return bundled[str(name)]
    if path.is_dir():
        raise InputError(f"{name} is a folder: name a campaign's YAML file.")
    beside = [str(file) for file in path.parent.glob("*.y*ml")]
    hint = nearest(str(name), [*beside, *bundled])
    raise InputError(f"There is no campaign file or bundled campaign {str(name)!r}.{hint}")


def missing_file(folder: Path, name: str) -> InputError:
    """The hint mends the first part of the path that does not exist."""
    parts = Path(name).parts
    known = next(
        (count for count in range(len(parts)) if not folder.joinpath(*parts[: count + 1]).exists()), 0
    )
    parent = folder.joinpath(*parts[:known])
    siblings = [path.name for path in parent.iterdir()] if parent.is_dir() else []
    candidates = [str(Path(*parts[:known], sibling, *parts[known + 1 :])) for sibling in siblings]
    return InputError(f"no file matches {name!r}.{nearest(name, candidates)}")
