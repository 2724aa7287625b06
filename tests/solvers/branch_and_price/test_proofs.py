"""Against brute force, with no help from `lns`."""

import math
import signal
from collections import Counter

import pytest

from instance_gen import InputError, Instance
from solvers import Budget, Outcome, lower_bound, solve
from solvers.branch_and_price import columns, neighbourhoods, tree
from solvers.branch_and_price.parameters import RULES
from solvers.exact import flights, starting
from solvers.registry import get_solver
from support.awkward import FLAWS, awkward_instance, poor_start
from support.brute_force import optimum
from support.instances import KINDS, random_day, random_instance

UNLIMITED = Budget(iterations=10**9)


@pytest.fixture(autouse=True)
def without_help_from_lns(monkeypatch):
    def start_poorly(instance, params, clock, seed, report, **_):
        report.__self__.consider(poor_start(instance))
        return Outcome()

    monkeypatch.setattr(starting, "lns", start_poorly)


def proven(instance, **options):
    result, best = solve(instance, "branch-and-price", budget=UNLIMITED, **options), optimum(instance)
    if best == math.inf:
        assert result.status == "infeasible"
    else:
        assert result.status == "optimal"
        assert best * (1 - 1e-12) <= result.value <= best * (1 + 1e-6)
        assert max(result.lower_bound, result.counters["root_bound"]) <= best * (1 + 1e-9)
    return result


def days(count, customers):
    """With every mix of the rules that it takes, in units from 1e-6 to 1e6."""
    for seed in range(count):
        rules = [rule for bit, rule in enumerate(RULES) if seed >> bit & 1]
        yield random_day(seed, customers, rules, scale=1000.0 ** (seed % 5 - 2))


@pytest.mark.parametrize("flaw", FLAWS)
def test_it_proves_the_optimum_whatever_the_numbers(flaw):
    for seed in range(26):
        proven(awkward_instance(seed, flaw))


def test_it_proves_the_optimum_or_that_there_is_no_plan_under_every_rule():
    assert {proven(day).status for day in days(48, 6)} == {"optimal", "infeasible"}


def test_the_drones_fixed_cost_does_not_end_the_pricing_early(monkeypatch):
    monkeypatch.setattr(columns, "MOST_PATHS", 0)
    day = random_day(41, 10, ["capacity", "cost"], scale=1000.0)
    result = solve(day, "branch-and-price", budget=UNLIMITED)
    assert (result.status, result.value) == ("optimal", pytest.approx(lower_bound(day)))


@pytest.mark.parametrize("lists", [True, False], ids=["enumerating", "labelling only"])
@pytest.mark.parametrize("cuts", [True, False], ids=["subset rows", "branching only"])
def test_cuts_and_branches_keep_the_optimum_when_routes_may_circle(lists, cuts, monkeypatch):
    monkeypatch.setattr(tree, "MOST_CUTS", tree.MOST_CUTS * cuts)
    monkeypatch.setattr(neighbourhoods, "FIRST", 2)
    monkeypatch.setattr(columns, "MOST_PATHS", columns.MOST_PATHS * lists)
    counts = Counter()
    for seed in range(12):
        counts.update(proven(random_instance(seed, 9, 2 + seed % 2, seed % 3, KINDS[seed % 4])).counters)
    assert counts["subset_cuts"] > 0 if cuts else counts["nodes"] > counts["targets"]
    assert bool(counts["enumerations"]) == lists


@pytest.mark.parametrize(
    "options",
    [{"budget": Budget(iterations=2)}, {"budget": Budget(iterations=30), "params": {"memory_mb": 0.002}}],
    ids=["nodes", "memory"],
)
def test_a_limit_weakens_the_bound_and_never_falsifies_it(options):
    statuses = set()
    for day in [*days(16, 6), *(awkward_instance(seed, "all three") for seed in range(8))]:
        result, best = solve(day, "branch-and-price", **options), optimum(day)
        statuses.add(result.status)
        assert result.status != "infeasible" or best == math.inf
        assert (result.lower_bound or 0) <= best * (1 + 1e-9)
    assert "feasible" in statuses
    assert "invalid" not in statuses


def test_a_schedule_that_is_not_settled_is_no_proof(monkeypatch):
    monkeypatch.setattr(flights, "PACKING_NODES", 1)
    monkeypatch.setattr(flights, "SHRINKING_NODES", 1)
    # Longest first gives 7, and the optimum is 6.
    times = [[100 * (tail != head) for head in range(6)] for tail in range(6)]
    instance = Instance(times, [0, 3, 3, 2, 2, 2], [False] + [True] * 5, drones=2)
    result = solve(instance, "branch-and-price", budget=UNLIMITED)
    assert (result.status, result.value, result.lower_bound) == ("feasible", 7, 6)


def test_ctrl_c_returns_the_plan_and_a_bound(monkeypatch):
    get_solver("branch-and-price").warm_up()
    instance, generate, calls = random_instance(1, 9, 2, 1), columns.Columns.generate, iter(range(10**6))

    def press_later(*arguments):
        if next(calls) == 8:
            signal.default_int_handler(signal.SIGINT, None)
        return generate(*arguments)

    monkeypatch.setattr(tree.Columns, "generate", press_later)
    result = solve(instance, "branch-and-price", budget=UNLIMITED)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert 0 < result.lower_bound <= optimum(instance)


def test_time_windows_are_refused():
    with pytest.raises(InputError, match="time windows; use lns"):
        solve(random_day(0, 5, ["windows"]), "branch-and-price")
