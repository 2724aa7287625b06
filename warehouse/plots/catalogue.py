"""The plots of a results folder, by name."""

from functools import partial
from pathlib import Path

from warehouse.errors import ResultsError, unknown
from warehouse.plots.convergence import draw_convergence
from warehouse.plots.files import KINDS, plot_format
from warehouse.plots.solution import plot_solution
from warehouse.plots.spread import draw_gaps, draw_profile
from warehouse.plots.style import Drawing, save
from warehouse.query.best_solutions import best_solutions
from warehouse.query.database import Database
from warehouse.query.gap_matrix import GapMatrix, gap_matrices
from warehouse.wording import listed


def drawings(database: Database, matrix: GapMatrix) -> dict[str, Drawing]:
    """The plots that compare variants under one budget and objective."""
    return {
        "convergence": partial(draw_convergence, database, matrix),
        "profile": partial(draw_profile, matrix),
        "gaps": partial(draw_gaps, matrix),
    }


def save_plot(database: Database, kind: str, path: Path, seed: int | None) -> None:
    if kind not in KINDS:
        raise unknown("plot", kind, KINDS)
    plot_format(path)
    if kind == "solution":
        return _save_solution(database, path, seed)
    if seed is not None:
        raise ResultsError(f"The plot {kind} is over all seeds; only the plot solution takes --seed.")
    matrices = [matrix for matrix in gap_matrices(database) if matrix.with_results().any()]
    if not matrices:
        raise ResultsError("There is nothing to plot: no selected run has a solution.")
    for field in ("budget", "objective"):
        if len(names := list(dict.fromkeys(repr(getattr(matrix, field)) for matrix in matrices))) > 1:
            raise ResultsError(
                f"{field.title()}s are never pooled: choose {listed(names, 'or')} with --{field}."
            )
    save(drawings(database, matrices[0])[kind], path)


def _save_solution(database: Database, path: Path, seed: int | None) -> None:
    names = database.column("SELECT instance FROM instances ORDER BY instance_order")
    if len(names) > 1:
        raise ResultsError(f"Choose one of the {len(names)} instances with --instance, such as {names[0]!r}.")
    for best in best_solutions(database, seed):
        return plot_solution(
            best.instance, best.schedule, path, caption=best.caption, makespan=best.makespan, value=best.value
        )
    raise ResultsError("There is nothing to plot: no selected run has a solution.")
