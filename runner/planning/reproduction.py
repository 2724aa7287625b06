"""Which runs a table of the thesis needs."""

from instance_gen import InputError
from instance_gen.internal import Case, get_suite
from solvers import Budget
from warehouse import Table
from warehouse.internal import TABLES, Layout, ThesisTable


def cases_of(table: ThesisTable) -> list[Case]:
    suite = get_suite(table.experiment.suite)
    return [case for case in suite.cases if table.covers(case.name, case.customers)]


def check_budget(table: ThesisTable, seconds: float | None) -> None:
    if seconds is None:
        return
    if table.experiment.seconds is None:
        raise InputError(
            f"Table {table.number} takes no --budget: each run is one split, which must finish to be "
            "compared. --match runs fewer instances."
        )
    Budget(seconds=seconds)  # Refuses what is no budget.


def overview() -> Table:
    """Every table with its cost. No instance is read or fetched."""
    rows = []
    for table in TABLES.values():
        experiment = table.experiment
        # Cases of equal content share their runs.
        runs = len({case.content_hash for case in cases_of(table)}) * len(table.variants) * experiment.seeds
        budget = f"{experiment.seconds:g} s" if experiment.seconds else "1 iteration"
        core_hours = experiment.seconds and runs * experiment.seconds / 3600
        rows.append((table.number, table.title, experiment.campaign, runs, budget, core_hours))
    layout = Layout(
        rows=["table"],
        notes=[
            "Core-hours are the most that the thesis's budget can take: proofs and single descents end "
            "sooner. The tables of one campaign share their runs."
        ],
        digits=1,
    )
    return Table(["table", "shows", "campaign", "runs", "run_budget", "core_hours"], rows, layout)
