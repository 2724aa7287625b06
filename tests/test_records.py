import json
from pathlib import Path

import pytest

from instance_gen import best_known, read_instance
from instance_gen.suites.catalogue import SUITES
from solvers import Solution, check

RECORDS = sorted((Path(__file__).parent.parent / "benchmarks" / "records").glob("*/*.json"))


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_each_record_is_a_solution_that_beats_the_published_value(path, published_data):
    instance, record = read_instance(f"{path.parent.name}/{path.stem}"), json.loads(path.read_text())
    solution = Solution.from_ids(instance, record["trucks"], record["drones"])
    verdict = check(instance, solution, value=record.get("value") or record["makespan"])
    assert verdict.problems == ()
    best = best_known(instance)
    assert verdict.value < best.published - 0.01
    assert verdict.value >= (best.value if best.optimal else best.lower_bound or 0) * (1 - 1e-6)


def test_each_value_of_our_own_has_its_record_and_no_bound_passes_a_value():
    values = {f"{path.parent.name}/{path.stem}": json.loads(path.read_text()) for path in RECORDS}
    for case in (case for suite in SUITES.values() for case in suite.cases):
        best = case.best_known
        assert (best.lower_bound or 0) <= best.value, case.full_name
        if best.value != best.published:
            record = values[case.full_name]
            assert best.value == pytest.approx(record.get("value") or record["makespan"])
