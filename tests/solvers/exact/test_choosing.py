import pytest

from solvers import Budget, Outcome, solve
from solvers.exact import starting
from solvers.exact.choosing import suits_cutting
from support.brute_force import optimum
from support.instances import random_day, random_instance

UNLIMITED = Budget(iterations=10**9)


@pytest.mark.parametrize(
    ("trucks", "rules", "counter"),
    [(1, [], "lazy_cuts"), (1, ["service"], "lazy_cuts"), (1, ["cost"], "lps"), (2, ["service"], "lps")],
)
def test_exact_proves_the_optimum_by_the_method_that_suits(trucks, rules, counter):
    day = random_day(3, 6, rules, trucks=trucks)
    result = solve(day, "exact", budget=UNLIMITED)
    assert (result.status, result.value) == ("optimal", pytest.approx(optimum(day)))
    assert counter in result.counters


def test_long_tours_are_cut_while_branch_and_cut_takes_them():
    sizes = [(100, 2), (200, 2), (900, 2)]
    assert [suits_cutting(random_instance(0, *size)) for size in sizes] == [False, True, False]


@pytest.mark.parametrize("solver", ["branch-and-cut", "branch-and-price", "exact"])
def test_the_proof_goes_on_from_the_start(solver, monkeypatch):
    instance = random_instance(2, 8, trucks=2)
    best = solve(instance, solver, budget=UNLIMITED)
    monkeypatch.setattr(starting, "lns", lambda *_, **__: Outcome())
    result = solve(instance, solver, budget=Budget(iterations=1), start=best.solution)
    assert [value for _, value in result.trace] == [best.value]
    assert result.counters["root_bound"] > 0.5 * best.value
