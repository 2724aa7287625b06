"""The PyVRP example: a peer is only worth comparing with if its model is right and fair."""

import dataclasses
import math
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import pdsbench
from instance_gen.rules import RULE_KINDS
from support.brute_force import optimum
from support.instances import random_day, random_instance

pytest.importorskip("pyvrp")
pytestmark = pytest.mark.filterwarnings("ignore::pyvrp.exceptions.PenaltyBoundWarning")

PEER = Path(__file__).parent.parent / "examples" / "peer"


@pytest.fixture
def solve(monkeypatch):
    monkeypatch.syspath_prepend(PEER)
    function = import_module("pyvrp_solver").solve

    def run(instance, iterations=500, **params):
        return pdsbench.solve(
            instance, function, params=params, budget=pdsbench.Budget(iterations=iterations)
        )

    return run


def by_cost(instance):
    return dataclasses.replace(instance, rules=dataclasses.replace(instance.rules, objective="cost"))


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
@pytest.mark.parametrize("rules", [None, RULE_KINDS], ids=["some rules", "all rules"])
def test_it_finds_the_optimum_of_small_days_and_no_plan_where_there_is_none(solve, rules, scale):
    days = [by_cost(random_day(seed, 5, rules, scale=scale)) for seed in range(12)]
    results, optima = list(map(solve, days)), list(map(optimum, days))
    assert [one.status for one in results] == [
        "feasible" if best < math.inf else "infeasible" for best in optima
    ]
    assert [math.inf if one.value is None else one.value for one in results] == pytest.approx(
        optima, rel=1e-5
    )


@pytest.mark.parametrize(("shift", "status"), [(0.2 + 0.2 / 3, "feasible"), (0.266666, "timeout")])
def test_a_route_may_end_on_its_limit_and_not_beyond(solve, shift, status):
    times = np.array([[0, 0.2], [0.2 / 3, 0]])
    rules = pdsbench.Rules(objective="cost", truck_shift=shift)
    found = solve(pdsbench.Instance(times, [0, 1], [False, False], rules=rules), 10)
    assert (found.status == "feasible") == (status == "feasible"), found.error
    assert found.status != "invalid"


def test_it_comes_close_to_a_published_plan_with_drones(solve, published_data):
    instance = pdsbench.read_instance("min-cost-135/50-r-0-c")
    assert solve(instance, 2000).value == pytest.approx(pdsbench.best_known(instance).value, rel=0.01)


def test_it_says_what_it_cannot_take(solve):
    with pytest.raises(pdsbench.InputError, match="cannot minimise the makespan"):
        solve(random_instance(0, 4))
    with pytest.raises(pdsbench.InputError, match="not histroy"):
        solve(by_cost(random_instance(0, 4)), histroy=1)


@pytest.mark.parametrize(
    ("name", "case"), [("min-cost", "30-r-0-c"), ("solomon", "C101"), ("cvrp", "X-n101-k25")]
)
def test_its_campaigns_run(name, case, published_data, tmp_path):
    only = {"match": case, "variants": ["pyvrp"], "workers": 1, "budget": 1}
    summary = pdsbench.run_campaign(PEER / f"{name}.yaml", tmp_path, **only)
    assert (summary.launched, summary.failed) == (1, 0)
