import signal

import numpy as np
import pytest

from instance_gen import InputError, Instance
from solvers import Budget, Solution, check, solve
from solvers.exact import flights, strong_model
from solvers.exact.incumbent import Incumbent
from solvers.exact.proof import Proof
from support.brute_force import optimum
from support.instances import KINDS, random_instance

UNLIMITED = Budget(iterations=10**9)


def small_instances(kind, count, most_customers):
    for seed in range(count):
        customers, trucks, drones = 1 + (seed * 5) % most_customers, 1 + seed % 3, (seed // 3) % 4
        yield random_instance(seed, customers, trucks, drones, kind, eligible_share=(0.6, 1.0)[seed % 2])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("model", "count", "most_customers"), [("strong", 24, 7), ("thesis", 12, 6)])
def test_both_models_prove_the_brute_force_optimum(kind, model, count, most_customers):
    for instance in small_instances(kind, count, most_customers):
        result = solve(instance, "branch-and-cut", params={"model": model}, budget=UNLIMITED)
        best = optimum(instance)
        assert result.status == "optimal"
        assert result.makespan == pytest.approx(best, rel=1e-6)
        assert result.counters["root_bound"] <= best * (1 + 1e-9)


def from_a_poor_start(instance, node_limit=None):
    def checked(solution, makespan, value):
        assert check(instance, solution, makespan=makespan, value=value).ok

    incumbent, proof = Incumbent(instance, checked), Proof()
    incumbent.offer(Solution([range(1, instance.customers + 1)]))
    proof.with_strong_model(incumbent, np.inf, node_limit, 0)
    return incumbent.value, proof.bound


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("layered_edges", [0, 10**6], ids=["pooled", "layered"])
def test_the_tree_finds_the_optimum_without_help_from_lns(kind, layered_edges, monkeypatch):
    monkeypatch.setattr(strong_model, "MAX_LAYERED_EDGES", layered_edges)
    for instance in small_instances(kind, 24, 7):
        best = optimum(instance)
        makespan, bound = from_a_poor_start(instance)
        assert makespan == pytest.approx(best, rel=1e-6)
        assert makespan * (1 - 1e-6) <= bound <= best * (1 + 1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_a_search_cut_short_still_has_a_valid_bound(kind):
    for instance in small_instances(kind, 12, 8):
        assert from_a_poor_start(instance, node_limit=1)[1] <= optimum(instance) * (1 + 1e-9)


def test_a_schedule_that_is_not_settled_is_no_proof(monkeypatch):
    monkeypatch.setattr(flights, "PACKING_NODES", 1)
    monkeypatch.setattr(flights, "SHRINKING_NODES", 1)
    # Longest first gives 7, and the optimum is 6.
    instance = Instance(100 * (1 - np.eye(6)), [0, 3, 3, 2, 2, 2], np.arange(6) > 0, drones=2)
    assert from_a_poor_start(instance) == (7, 6)


@pytest.fixture
def ctrl_c_is_heard():
    """A shell's background jobs ignore it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_in_the_tree_returns_the_solution_and_a_bound(monkeypatch, ctrl_c_is_heard):
    separate, pressed = strong_model.StrongModel.separate, []

    def press_once(model, *arguments):
        if model.problem.trucks == 3 and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))
        return separate(model, *arguments)

    monkeypatch.setattr(strong_model.StrongModel, "separate", press_once)
    result = solve(random_instance(0, 35, trucks=3), "branch-and-cut", budget=UNLIMITED)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert 0 < result.lower_bound < result.makespan


def test_an_error_in_a_callback_is_raised_and_never_becomes_a_proof(monkeypatch):
    monkeypatch.setattr(strong_model.StrongModel, "judge", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        from_a_poor_start(random_instance(0, 6))


def test_too_large_an_instance_is_sent_to_lns():
    with pytest.raises(InputError, match="use lns"):
        solve(random_instance(0, 400, trucks=10), "branch-and-cut", budget=1)
