"""No proof may depend on the unit of time, on closed roads, or on a good first solution."""

import json
from pathlib import Path

import pytest

from instance_gen import read_instance
from solvers import Budget, Outcome, Solution, check, solve
from solvers.exact import solver, starting, tree
from solvers.registry import get_solver
from support.awkward import FLAWS, awkward_instance, poor_start
from support.brute_force import optimum

PROOFS = Path(__file__).parent / "proofs"
UNLIMITED = Budget(iterations=10**9)


@pytest.fixture(autouse=True)
def without_help_from_lns(monkeypatch):
    def start_poorly(instance, params, clock, seed, report, **_):
        report(poor_start(instance))
        return Outcome()

    monkeypatch.setattr(starting, "lns", start_poorly)


@pytest.mark.parametrize("flaw", FLAWS)
@pytest.mark.parametrize("model", ["strong", "thesis"])
def test_both_models_prove_the_optimum_whatever_the_numbers(model, flaw):
    for seed in range(26):
        instance = awkward_instance(seed, flaw, most_customers=5)
        result, best = (
            solve(instance, "branch-and-cut", params={"model": model}, budget=UNLIMITED),
            optimum(instance),
        )
        assert result.status == "optimal", seed
        assert best * (1 - 1e-12) <= result.makespan <= best * (1 + 1e-6), seed
        assert max(result.lower_bound, result.counters["root_bound"]) <= best * (1 + 1e-9), seed


@pytest.mark.parametrize("model", ["strong", "thesis"])
def test_a_search_cut_short_has_a_bound_that_holds_whatever_the_numbers(model):
    for seed in range(26):
        instance = awkward_instance(seed, "all three")
        result = solve(instance, "branch-and-cut", params={"model": model}, budget=Budget(iterations=1))
        assert result.status != "invalid", seed
        assert (result.lower_bound or 0) <= optimum(instance) * (1 + 1e-9), seed


def test_a_start_that_drives_closed_roads_leads_to_the_true_optimum():
    instance = read_instance(PROOFS / "closed-roads.json")
    known = Solution.from_ids(instance, **json.loads((PROOFS / "closed-roads.solution.json").read_text()))
    assert check(instance, poor_start(instance)).makespan > 1e11
    result = solve(instance, "branch-and-cut", budget=UNLIMITED)
    assert (result.status, result.makespan) == ("optimal", check(instance, known).makespan)


def test_the_thesis_model_finds_its_scale_when_the_cheap_bound_is_zero():
    instance = read_instance(PROOFS / "zero-bound.json")
    result = solve(instance, "branch-and-cut", params={"model": "thesis"}, budget=UNLIMITED)
    assert (result.status, result.makespan) == ("optimal", 1e7)


def test_a_bound_above_a_solution_is_an_error_and_no_proof(monkeypatch):
    get_solver("branch-and-cut").warm_up()
    instance = awkward_instance(0, "zero times")
    monkeypatch.setattr(solver, "cheap_bound", lambda *_: 2 * check(instance, poor_start(instance)).makespan)
    result = solve(instance, "branch-and-cut", budget=UNLIMITED)
    assert result.status == "invalid"
    assert "is above" in result.error


def test_a_breakdown_in_scip_leaves_the_solution_and_the_bound_so_far(monkeypatch):
    class Broken(tree.Model):
        def optimizeNogil(self):
            raise Exception("SCIP: error in LP solver!")

    monkeypatch.setattr(tree, "Model", Broken)
    instance = awkward_instance(1, "scale")
    result = solve(instance, "branch-and-cut", budget=UNLIMITED)
    assert result.status == "feasible"
    assert 0 < result.lower_bound <= optimum(instance) < result.makespan
