"""Reading results folders."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from warehouse.errors import ResultsError
from warehouse.query.selection import RunFilter, Selection
from warehouse.tables.table import Table

if TYPE_CHECKING:
    import pandas

    from warehouse.comparison.comparison import Comparison


def open_results(
    *folders: str | PathLike[str],
    reference: str | PathLike[str] = "best-known",
    instances: Iterable[str] = (),
    variants: Iterable[str] = (),
    budgets: Iterable[str] = (),
    latest_plan: bool = False,
    objective: str | None = None,
) -> "Results":
    """Open results folders as one, as they stand now. A campaign may be writing to them.

    Gaps are to the best known value where there is one, or with `reference="best-found"` always to the best
    of the selected runs. `reference` may also be a CSV file of best known values, which then take the place
    of the stored ones. `instances` and `variants` select by name or pattern, `budgets` by label, such as
    "10 s", and `objective` is makespan or cost. `latest_plan` leaves out the runs that only earlier launches
    asked for.
    """
    if not folders:
        raise ResultsError("Name at least one results folder.")
    reference = reference if isinstance(reference, str) else Path(reference)
    selection = Selection(
        reference, _names(instances), _names(variants), _names(budgets), latest_plan, objective
    )
    return Results([Path(folder) for folder in folders], selection)


def _names(names: Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


class Results:
    """What `open_results` returns. Use it in a `with` block, or call `close`."""

    def __init__(self, folders: Sequence[Path], selection: Selection) -> None:
        from warehouse.query.database import open_database

        self.folders = list(folders)
        self._stack = ExitStack()
        self._database = self._stack.enter_context(open_database(folders, selection))
        self.unmatched_references = self._database.unmatched_references
        """A sentence on the names in a file of reference values that match no instance, if there are any."""

    def sql(self, query: str) -> Table:
        """Answer a DuckDB query over the views. It can neither read nor write a file."""
        return self._database.users_query(query)

    def data_frame(self) -> "pandas.DataFrame":
        """The view `runs`, with a column for each parameter and each counter. Needs pandas."""
        from warehouse.query.data_frame import data_frame

        return data_frame(self._database)

    def table(self, name: str, **options: Any) -> Table:
        """One of the tables of `pdsbench table`, with its options, such as `target_gap=0.5`."""
        from warehouse.tables.catalogue import make_table

        return make_table(self._database, name, **options)

    def compare(self, *, baseline: str | None = None, alpha: float = 0.05) -> "Comparison":
        """Test every pair of variants, or each against `baseline`, over the instances that they share."""
        from warehouse.comparison.compare import compare

        return compare(self._database, baseline, alpha)

    def plot(self, kind: str, path: str | PathLike[str], *, seed: int | None = None) -> None:
        """Save a convergence, profile, gaps or solution plot as SVG, PDF or PNG.

        A solution plot needs one instance selected, and shows its best run, or its best with `seed`.
        """
        from warehouse.plots.catalogue import save_plot

        save_plot(self._database, kind, Path(path), seed)

    def report(self, path: str | PathLike[str]) -> None:
        """Write one HTML file that opens offline."""
        from warehouse.report.page import write_report

        write_report(self._database, Path(path))

    def export(self, folder: str | PathLike[str]) -> list[str]:
        """Write each instance, its best plan, and the source files of users' solvers. Says what it did."""
        from warehouse.archive import export_archive

        return export_archive(self._database, Path(folder))

    def logs(self, *, seeds: Iterable[int] = (), statuses: Iterable[str] = ()) -> Iterator[str]:
        """A text for each run that printed something or failed. The view `logs` has them as stored."""
        from warehouse.query.logs import log_texts

        return log_texts(self._database, RunFilter(tuple(seeds), _names(statuses)))

    def status(self) -> list[str]:
        """How far the campaigns are, and whether a launcher is at work, in sentences."""
        from warehouse.query.status import describe

        return describe(self._database)

    def warnings(self) -> list[str]:
        """What should make a reader careful with the figures: mixed solver code, overloaded machines."""
        from warehouse.query.warnings import find_warnings

        return find_warnings(self._database)

    def close(self) -> None:
        self._stack.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
