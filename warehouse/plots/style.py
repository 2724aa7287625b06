"""What all figures share: colours, line styles, and saving."""

import io
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from warehouse.plots.files import plot_format
from warehouse.wording import printable

Drawing = Callable[[Figure], None]

# Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", (0, (5, 2)), (0, (1.2, 1.2)))
MARKERS = "os^Dv*PX<>hp"
LABEL_CHARACTERS = 44
_SETTINGS = {
    "text.parse_math": False,  # A name with two dollar signs is no formula.
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "pdsbench",
}
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def line_style(number: int) -> dict[str, Any]:
    """No two of twelve series share a marker, nor both a colour and a dash, so they also work in grey."""
    return {
        "color": COLOURS[number % len(COLOURS)],
        "linestyle": DASHES[number // len(COLOURS) % len(DASHES)],
        "marker": MARKERS[number % len(MARKERS)],
        "markersize": 5,
        "linewidth": 1.4,
    }


def label(name: str) -> str:
    """Long names lose their middle, since those of a sweep differ at the end."""
    name, half = printable(name), LABEL_CHARACTERS // 2
    return name if len(name) <= LABEL_CHARACTERS else f"{name[: half - 1]}…{name[-half:]}"


def legend(figure: Figure, handles: Sequence[Artist], names: Sequence[str]) -> None:
    """Beside the axes. The names are set afterwards, or one that begins with _ would be left out."""
    box = figure.legend(
        handles, ["name"] * len(names), loc="outside right center", handlelength=3, ncols=1 + len(names) // 22
    )
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set_text(name)


def render(draw: Drawing, format: str) -> bytes:
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure = Figure(figsize=(8.5, 4.6), layout="constrained")
        draw(figure)
        figure.savefig(image := io.BytesIO(), format=format, dpi=160, metadata=_UNDATED[format])
    return image.getvalue()


def save(draw: Drawing, path: Path) -> None:
    path.write_bytes(render(draw, plot_format(path)))
