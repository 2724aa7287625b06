"""The checker agrees with the literature."""

import pytest

from instance_gen import best_known, read_instance
from runner.solving.checking import check_file


def test_all_published_min_cost_plans_check_at_their_values(published_data):
    plans = published_data / "min-cost" / "solutions.txt"
    if not plans.exists():
        pytest.skip("needs the authors' solutions.txt beside the min-cost instances")
    blocks = [block.split() for block in plans.read_text().split("---") if block.strip()]
    assert len(blocks) == 135
    for name, _, _, cost, *_ in blocks:
        verdict = check_file(read_instance(plans.with_name(name)), plans).verdict
        assert (verdict.problems, verdict.value) == ((), pytest.approx(float(cost), abs=5.1e-4)), name


@pytest.mark.parametrize(
    ("folder", "suite", "count"), [("solomon", "solomon-56", 56), ("cvrp-x", "cvrp-x-10", 10)]
)
def test_all_published_sol_files_check_at_their_values(published_data, folder, suite, count):
    plans = sorted((published_data / folder).glob("*.sol"))
    if not plans:
        pytest.skip("needs CVRPLIB's .sol files beside the instances")
    assert len(plans) == count
    for plan in plans:
        instance = read_instance(f"{suite}/{plan.stem}")
        verdict = check_file(instance, plan).verdict
        assert (verdict.problems, verdict.value) == ((), pytest.approx(best_known(instance).value)), plan.name
