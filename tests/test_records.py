import json
from pathlib import Path

import pytest

from instance_gen import best_known, read_instance
from solvers import Solution, check

RECORDS = sorted((Path(__file__).parent.parent / "benchmarks" / "records").glob("*/*.json"))


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_each_record_is_a_solution_that_beats_the_published_value(path, published_data):
    instance, record = read_instance(f"{path.parent.name}/{path.stem}"), json.loads(path.read_text())
    solution = Solution.from_ids(instance, record["trucks"], record["drones"])
    verdict = check(instance, solution, value=record.get("value") or record["makespan"])
    assert verdict.problems == ()
    assert verdict.value < best_known(instance).value - 0.01
