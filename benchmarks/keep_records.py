"""Copy the solutions that beat a published value from results folders into benchmarks/records.

    python benchmarks/keep_records.py results/lns-fleet results/lns-large

A record is replaced only by a better one. `pdsbench check SUITE/CASE FILE` verifies it.
"""

import json
import sys
from pathlib import Path

from instance_gen import read_instance
from solvers import Solution, check
from warehouse import open_results

RECORDS = Path(__file__).parent / "records"
NEW_BESTS = """
    SELECT DISTINCT ON (instance) instance, solver, seed, budget, s.trucks, s.drones
    FROM runs JOIN solutions AS s USING (instance, variant, seed, budget)
    WHERE new_best
    ORDER BY instance, runs.value, seed
"""


def keep_records(folder: str) -> None:
    with open_results(folder) as results:
        runs = results.sql(NEW_BESTS).records()
    for run in runs:
        instance = read_instance(run["instance"])
        solution = Solution.from_ids(instance, run["trucks"], run["drones"])
        verdict = check(instance, solution)
        # The keys that `pdsbench check` verifies.
        key = "value" if instance.rules.objective == "cost" else "makespan"
        path = RECORDS / f"{run['instance']}.json"
        if not path.exists() or verdict.value < json.loads(path.read_text())[key]:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(json.dumps(run | {key: verdict.value} | solution.to_ids(instance)) + "\n")
            print(f"{run['instance']}: {verdict.value:.2f}")


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        keep_records(argument)
