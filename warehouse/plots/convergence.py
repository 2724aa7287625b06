"""The mean gap as time passes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from warehouse.plots.style import gap_scale, legend, line_style, no_data, series_names
from warehouse.query.database import Database
from warehouse.query.gap_matrix import GapMatrix
from warehouse.query.selection import literal
from warehouse.wording import counted

STEPS_PER_DECADE = 40
EARLIEST_SECONDS = 1e-4
Curve = tuple[np.ndarray, np.ndarray]

# Each improvement changes the mean by its own fall times its run's weight, so a running sum gives the curve.
_CURVES = """
WITH weights AS (
    SELECT instance, variant, 1 / solved / count(*) OVER (PARTITION BY variant) AS weight
    FROM cells WHERE shared AND {scope}
), points AS (
    SELECT variant, weight, reference, unnest(trace_seconds) AS seconds, unnest(trace_values) AS found,
        unnest(list_prepend(NULL, trace_values[:-2])) AS before
    FROM tasks JOIN weights USING (instance, variant)
    WHERE {scope} AND len(trace_seconds) > 0
), steps AS (
    SELECT variant, ceil(log10(greatest(seconds, {earliest})) * {steps} - 1e-9) AS step,
        sum(weight * (gap_pct(found, reference) - coalesce(gap_pct(before, reference), 0))) AS change,
        coalesce(sum(weight) FILTER (before IS NULL), 0) AS started
    FROM points GROUP BY ALL
)
SELECT variant, 10 ** (step / {steps}), sum(change) OVER so_far
FROM steps
WINDOW so_far AS (PARTITION BY variant ORDER BY step)
QUALIFY sum(started) OVER so_far > 1 - 1e-9
ORDER BY step
"""


def mean_gap_curves(database: Database, budget: str, objective: str = "makespan") -> dict[str, Curve]:
    """Seconds and gaps by variant. There is no mean, so no curve, until all its runs have a solution."""
    scope = f"budget = {literal(budget)} AND objective = {literal(objective)}"
    query = _CURVES.format(scope=scope, earliest=EARLIEST_SECONDS, steps=STEPS_PER_DECADE)
    rows = database.query(query).rows
    (end,) = database.column(f"""
        SELECT max(greatest(coalesce(budget_seconds, wall_seconds), time_to_best, {EARLIEST_SECONDS}))
        FROM runs WHERE {scope}
    """)
    curves = {}
    for variant in {row[0] for row in rows}:
        seconds, gaps = np.array([row[1:] for row in rows if row[0] == variant]).T
        curves[variant] = np.append(np.minimum(seconds, end), end), np.append(gaps, gaps[-1])
    return curves


def draw_convergence(database: Database, matrix: GapMatrix, figure: Figure) -> None:
    curves = mean_gap_curves(database, matrix.budget, matrix.objective)
    axes = figure.subplots()
    axes.set_title(
        f"Convergence on {counted(matrix.shared().sum(), 'shared instance')}, budget {matrix.scope}"
    )
    if not curves:
        return no_data(axes)
    lines = []
    for number, variant in enumerate(matrix.variants):
        seconds, gaps = curves.get(variant, (np.empty(0), np.empty(0)))
        style = line_style(number)
        axes.step(seconds, gaps, where="post", **style)[0].set_marker("")
        marked = _marked_times(seconds, number / len(matrix.variants))
        axes.plot(marked, gaps[np.searchsorted(seconds, marked, "right") - 1], **style)[0].set_linestyle("")
        lines += axes.plot([], [], **style)
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    scale = gap_scale(axes, "y", np.concatenate([gaps for _, gaps in curves.values()]))
    axes.set(xlabel="seconds (log scale)", ylabel=f"mean gap to the {matrix.reference}, %{scale}")
    axes.grid()
    legend(figure, lines, series_names(matrix))


def _marked_times(seconds: np.ndarray, shift: float) -> Sequence[float]:
    """Shifted from curve to curve, so that markers of equal curves do not hide each other.

    The end is always marked.
    """
    if not len(seconds):
        return []
    return [seconds[0] * (seconds[-1] / seconds[0]) ** ((place + shift) / 4) for place in range(4)] + [
        seconds[-1]
    ]
