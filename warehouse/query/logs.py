"""What runs printed, as text for a terminal."""

from collections.abc import Iterator

from warehouse.query.database import Database
from warehouse.query.selection import RunFilter
from warehouse.wording import printable


def log_texts(database: Database, wanted: RunFilter) -> Iterator[str]:
    query = f"""
        SELECT logs.* FROM logs
        JOIN (FROM runs WHERE {wanted.condition()}) USING (instance, variant, seed, budget)
        WHERE coalesce(log, traceback, logs.error) IS NOT NULL
        ORDER BY budget_order(budget), instance_order, variant_order, seed
    """
    for run in database.stream(query, rows_at_once=256):
        heading = "== {variant} on {instance}, seed {seed}, budget {budget}: {status} ==".format(**run)
        parts = (run["log"], run["traceback"], run["error"] and f"Error: {run['error']}")
        lines = (line for part in parts if part for line in part.splitlines())
        yield "\n".join([printable(heading), *(printable(line.expandtabs()) for line in lines)])
