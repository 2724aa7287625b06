"""The view `runs` for pandas, with parameters and counters as columns."""

import json
from collections.abc import Container
from typing import TYPE_CHECKING

from warehouse.errors import ResultsError
from warehouse.query.database import Database
from warehouse.query.selection import literal

if TYPE_CHECKING:
    import pandas

_IN_RUNS_ALREADY = ("drone_customers", "trucks_used", "drones_used")


def data_frame(database: Database) -> "pandas.DataFrame":
    """A name that is taken already gets `param_` or `counter_` before it."""
    try:
        import pandas
    except ImportError:
        raise ResultsError("A data frame needs pandas: pip install pandas.") from None

    found = database.column("SELECT DISTINCT unnest(map_keys(counters)) FROM runs ORDER BY 1")
    counters = [name for name in found if name not in _IN_RUNS_ALREADY]
    # Numbered, since SQL's names ignore case.
    extra = "".join(f", counters[{literal(name)}] AS _{number}" for number, name in enumerate(counters))
    rows = database.relation(f"""
        SELECT * EXCLUDE (params, counters){extra} FROM runs
        ORDER BY budget_order(budget), instance_order, variant_order, seed
    """)
    columns = dict(rows.to_arrow_table().to_pandas().items())
    counted = {name: columns.pop(f"_{number}") for number, name in enumerate(counters)}
    variants = database.query("SELECT variant, params FROM variants ORDER BY variant_order").rows
    params = {variant: json.loads(text) for variant, text in variants}
    for name in dict.fromkeys(name for values in params.values() for name in values):
        by_variant = pandas.Series({variant: values.get(name) for variant, values in params.items()})
        columns[_free(name, "param_", columns)] = columns["variant"].map(by_variant)
    for name, values in counted.items():
        columns[_free(name, "counter_", columns)] = values
    return pandas.DataFrame(columns)


def _free(name: str, prefix: str, taken: Container[str]) -> str:
    while name in taken:
        name = prefix + name
    return name
