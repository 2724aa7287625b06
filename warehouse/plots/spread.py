"""How results are spread over instances: performance profiles and gap distributions."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from warehouse.plots.style import gap_scale, legend, line_style, no_data, series_names
from warehouse.query.gap_matrix import GapMatrix
from warehouse.wording import counted


def excess_over_best(matrix: GapMatrix) -> np.ndarray:
    """By how many percent each mean value exceeds its instance's best; infinite where all seeds failed.

    An instance counts once every variant has finished a run on it: a missing run is no failure.
    """
    finished = np.isfinite(matrix.values) | (matrix.failed > 0)
    counts = finished[:, finished.any(axis=0)].all(axis=1) & finished.any(axis=1)
    values = np.nan_to_num(matrix.values[counts], nan=np.inf)
    best = values.min(axis=1, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        excess = np.where(values == best, 0, 100 * (values / best - 1)).round(7)
    return np.where(np.isfinite(values), excess, np.inf)


def draw_profile(matrix: GapMatrix, figure: Figure) -> None:
    """Dolan and Moré's performance profile, on the makespan or cost."""
    excess, axes = excess_over_best(matrix), figure.subplots()
    axes.set_title(f"Performance profile on {counted(len(excess), 'instance')}, budget {matrix.scope}")
    finite = excess[np.isfinite(excess)]
    if not len(finite):
        return no_data(axes)
    end, lines = finite.max() * 1.08 or 1.0, []
    for number, column in enumerate(np.sort(excess, axis=0).T):
        steps = np.unique([0, *column[np.isfinite(column)], end])
        shares = 100 * np.searchsorted(column, steps, "right") / len(column)
        stride = max(1, len(steps) // 5)
        every = slice(number % stride, -1, stride)
        lines += axes.step(steps, shares, where="post", markevery=every, clip_on=False, **line_style(number))
    scale = gap_scale(axes, "x", np.append(finite, 0))
    axes.set(xlim=(0, end), ylim=(-2, 102), ylabel="share of instances, %")
    axes.set_xlabel(f"within this many % of the best variant's mean {matrix.objective}{scale}")
    axes.grid()
    legend(figure, lines, series_names(matrix))


def draw_gaps(matrix: GapMatrix, figure: Figure) -> None:
    gaps, names = matrix.gaps[matrix.shared()], series_names(matrix)
    figure.set_size_inches(8.5, max(2.8, 1.2 + 0.34 * len(names)))
    axes = figure.subplots()
    axes.set_title(f"Gaps on {counted(len(gaps), 'shared instance')}, budget {matrix.scope}")
    if not len(gaps):
        return no_data(axes)
    jitter = np.random.default_rng(0).uniform(-0.2, 0.2, len(gaps))
    thin = {"color": "#666666", "linewidth": 0.8}
    dots: dict[str, Any] = {"s": 14, "alpha": 0.75} if len(gaps) < 100 else {"s": 5, "alpha": 0.35}
    for number in np.flatnonzero(matrix.with_results()).tolist():
        colour = line_style(number)["color"]
        axes.scatter(
            gaps[:, number], number + jitter, color=colour, linewidths=0, rasterized=len(gaps) > 1000, **dots
        )
        axes.boxplot(
            gaps[:, number],
            positions=[number],
            widths=0.62,
            orientation="horizontal",
            whis=(0, 100),
            manage_ticks=False,
            medianprops={"color": "black", "linewidth": 1.8},
            boxprops=thin,
            whiskerprops=thin,
            capprops=thin,
        )
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.5, -0.5)
    scale = gap_scale(axes, "x", gaps[np.isfinite(gaps)])
    axes.set_xlabel(f"mean gap of each instance to the {matrix.reference}, %{scale}")
    axes.grid(axis="x")
