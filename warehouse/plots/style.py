"""What all figures share: colours, line styles, and saving."""

import io
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.scale import SymmetricalLogScale
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from warehouse.plots.files import plot_format
from warehouse.tables.for_people import COUNTS
from warehouse.wording import printable

if TYPE_CHECKING:
    from warehouse.query.gap_matrix import GapMatrix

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
    """Long names are folded, never cut: those of a sweep may differ in a single digit."""
    name = printable(name)
    return "\n".join(name[at : at + LABEL_CHARACTERS] for at in range(0, len(name), LABEL_CHARACTERS))


def legend(figure: Figure, handles: Sequence[Artist], names: Sequence[str]) -> None:
    """Beside the axes. The names are set afterwards, or one that begins with _ would be left out."""
    lines = "\n".join(names).splitlines()
    size = (7.4 + 0.075 * max(map(len, lines)), max(4.6, 0.22 * len(lines)))
    figure.set_size_inches(size)
    box = figure.legend(handles, ["name"] * len(names), loc="outside right center", handlelength=3)
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set_text(name)


def series_names(matrix: "GapMatrix") -> list[str]:
    """A figure says, too, what it could not draw."""
    counts = (matrix.tally(column, *COUNTS) for column in range(len(matrix.variants)))
    names = matrix.labels.values()
    return [label(name) + (f" ({runs})" if runs else "") for name, runs in zip(names, counts, strict=True)]


def gap_scale(axes: Axes, direction: str, gaps: np.ndarray) -> str:
    """Spread out small gaps where a few large ones would squeeze them. Returns words for the axis label."""
    if gaps.max() < 10 or np.quantile(gaps, 0.25) > gaps.max() / 10:
        return ""
    axes.set(**{f"{direction}scale": SymmetricalLogScale(None, linthresh=1, linscale=0.5)})
    axis = axes.xaxis if direction == "x" else axes.yaxis
    ticks = [step * 10**power for power in range(7) for step in (1, 2, 5)]
    axis.set_major_locator(FixedLocator([*(-tick for tick in reversed(ticks)), -0.5, 0, 0.5, *ticks]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_locator(NullLocator())
    axes.set(**{f"{direction}lim": (min(gaps.min(), 0) * 1.15 - 0.08, gaps.max() * 1.2)})
    return " (log scale beyond 1)"


def no_data(axes: Axes) -> None:
    axes.text(0.5, 0.5, "No instance was solved by every variant.", ha="center", transform=axes.transAxes)
    axes.set_axis_off()


def render(draw: Drawing, format: str) -> bytes:
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing from")
        figure = Figure(figsize=(8.5, 4.6), layout="constrained")
        draw(figure)
        figure.savefig(image := io.BytesIO(), format=format, dpi=160, metadata=_UNDATED[format])
    return image.getvalue()


def save(draw: Drawing, path: Path) -> None:
    path.write_bytes(render(draw, plot_format(path)))
