"""Enter the optima and lower bounds from results folders into the suites' tables.

    python benchmarks/keep_proofs.py results/exact-fleet results/exact-min-cost

Only what adds to a table is entered. An optimum below the published value needs keep_records.py too.
"""

import csv
import math
import sys

from instance_gen.suites.best_values import best_of_row, rounding_of
from instance_gen.suites.files import TABLES, read_table
from warehouse import open_results

OWN = ("own_value", "own_bound", "own_optimal", "own_solver")
STRONGEST = """
    SELECT DISTINCT ON (instance) instance, solver, status, value, lower_bound
    FROM runs
    WHERE lower_bound IS NOT NULL AND status IN ('optimal', 'feasible')
    ORDER BY instance, status = 'optimal' DESC, lower_bound DESC
"""


def news(row: dict[str, str], solver: str, status: str, value: float, lower_bound: float) -> dict[str, str]:
    best = best_of_row(row, "")
    rounding = rounding_of(best.value)
    if lower_bound > best.value + rounding or (best.optimal and value < best.value - rounding):
        sys.exit(f"{row['instance']}: {lower_bound} to {value} contradicts the table's {best.value}.")
    if best.optimal:
        return {}
    if status == "optimal":
        better = f"{value:.10g}" if value < best.value - rounding else ""
        return {"own_value": better, "own_bound": "", "own_optimal": "1", "own_solver": solver}
    bound = math.floor(100 * lower_bound) / 100
    return {"own_bound": f"{bound:.10g}", "own_solver": solver} if bound > (best.lower_bound or 0) else {}


def keep_proofs(folder: str) -> None:
    with open_results(folder) as results:
        runs = {run.pop("instance"): run for run in results.sql(STRONGEST).records()}
    for suite in {name.partition("/")[0] for name in runs}:
        rows = read_table(f"{suite}.csv")
        columns = list(rows[0])
        for row in rows:
            if run := runs.get(f"{suite}/{row['instance']}"):
                row |= news(row, **run)
        place = columns.index("customers")
        columns[place:place] = [
            key for key in OWN if key not in columns and any(row.get(key) for row in rows)
        ]
        with (TABLES / f"{suite}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        keep_proofs(argument)
