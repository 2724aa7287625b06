"""The kinds of plot and their file formats. Light, so that a wrong name is refused before any work."""

from pathlib import Path

from warehouse.errors import ResultsError

KINDS = ("convergence", "profile", "gaps", "solution")
FORMATS = ("svg", "pdf", "png")


def plot_format(path: Path) -> str:
    """The format that `path` asks for. Raises ResultsError if no plot could be saved there."""
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise ResultsError(f"Cannot save a plot as {path}: the name must end in .svg, .pdf or .png.")
    if not path.parent.is_dir():
        raise ResultsError(f"Cannot save a plot as {path}: there is no folder {path.parent}.")
    return format
