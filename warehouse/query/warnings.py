"""Reasons to be careful with a folder's figures."""

from collections.abc import Iterator

from warehouse.query.database import Database
from warehouse.records import LEAST_CPU_SHARE
from warehouse.wording import counted, listed, printable

NAMES_SHOWN = 5


def find_warnings(database: Database) -> list[str]:
    found = [warning for stored in database.snapshots for warning in stored.warnings]
    found += filter(None, [database.unmatched_references])
    return [*found, *_of_code(database), *_of_records(database), *_of_repeats(database)]


def mixed_code_notes(database: Database) -> list[str]:
    """A sentence on the variants whose means are over several versions of their code, if there are any."""
    names = database.column("SELECT DISTINCT its_variant FROM _mixed ORDER BY 1")
    return [f"The figures of {_some(names)} mix runs of several versions of the code."] if names else []


def _some(names: list[str]) -> str:
    more = [f"{len(names) - NAMES_SHOWN:,} more"] if names[NAMES_SHOWN:] else []
    return printable(listed([*names[:NAMES_SHOWN], *more]))


def _of_code(database: Database) -> Iterator[str]:
    if stale := sum(database.column("FROM _stale")):
        yield (
            f"{counted(stale, 'run')} came from other solver code than the latest launch had (`stale` in "
            "the view `runs`). `pdsbench run --rerun-stale` redoes them, and `--accept-stale` accepts them."
        )


def _of_records(database: Database) -> Iterator[str]:
    groups = database.query("""
        SELECT cpu_model, count(*) FILTER (_overloaded(value, wall_seconds, cpu_seconds)) AS overloaded,
            count(value) FILTER (budget_seconds IS NOT NULL) AS timed,
            count(*) FILTER (status = 'infeasible') AS infeasible
        FROM _records GROUP BY ALL
    """).records()
    if overloaded := sum(group["overloaded"] for group in groups):
        yield (
            f"{counted(overloaded, 'run')} got less than {LEAST_CPU_SHARE:.0%} of a core (`overloaded` in "
            "the view `runs`), so comparisons under a time budget may be unfair."
        )
    if len(models := {group["cpu_model"] for group in groups if group["timed"]} - {None}) > 1:
        yield f"Timed runs come from different processors: {printable(listed(sorted(models)))}."
    if any(group["infeasible"] for group in groups):
        refuted = (
            "FROM runs JOIN _references USING (instance) WHERE status = 'infeasible' AND best_found NOT NULL"
        )
        if names := database.column(f"SELECT DISTINCT variant {refuted} ORDER BY 1"):
            yield f"Do not trust the proofs of {_some(names)}: another run solved what it calls infeasible."


def _of_repeats(database: Database) -> Iterator[str]:
    if len(database.snapshots) > 1:
        (repeats,) = database.column("SELECT count(DISTINCT run) FROM _tasks WHERE holders > 1")
        if repeats:
            yield f"More than one folder holds {counted(repeats, 'run')}; the latest of each counts."
