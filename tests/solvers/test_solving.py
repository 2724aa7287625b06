import contextlib
import time
from dataclasses import replace

import pytest

from instance_gen import InputError, Instance, Rules
from solvers import Budget, InvalidSolution, Outcome, Solution, solve
from solvers.solver import Solver
from support.brute_force import optimum
from support.instances import random_day

INSTANCE = Instance([[0, 5, 4], [5, 0, 3], [4, 3, 0]], [0, 6, 9], [False, True, True], name="secret")
BY_TRUCK, SHARED = Solution([[1, 2]]), Solution([[2]], [[1]])


def run(function, budget=10):
    return solve(INSTANCE, Solver("mine", "", lambda i, p, c, s, report: function(report)), budget=budget)


def test_the_best_report_is_kept_and_only_improvements_are_traced():
    result = run(lambda report: [report(each) for each in (BY_TRUCK, SHARED, BY_TRUCK)] and None)
    assert (result.status, result.solution, [value for _, value in result.trace]) == (
        "feasible",
        SHARED,
        [12, 8],
    )


def test_one_wrong_report_spoils_the_run_even_if_the_solver_swallows_the_error():
    def solver(report):
        with contextlib.suppress(InvalidSolution):
            report(Solution([[1]]))
        report(SHARED)

    result = run(solver)
    assert (result.status, result.makespan, result.error) == ("invalid", None, "customer not served: 2")


@pytest.mark.parametrize(("bound", "status"), [(7.9, "feasible"), (8, "optimal"), (8.1, "invalid")])
def test_optimal_needs_a_bound_that_meets_the_makespan(bound, status):
    assert run(lambda report: report(SHARED) or Outcome(lower_bound=bound)).status == status


def test_a_solution_found_after_the_budget_does_not_count():
    result = run(lambda report: time.sleep(0.1) or report(SHARED), budget=0.01)
    assert (result.status, result.makespan) == ("timeout", None)


def test_ctrl_c_returns_the_best_so_far():
    def solver(report):
        report(BY_TRUCK)
        raise KeyboardInterrupt

    result = run(solver)
    assert (result.interrupted, result.makespan) == (True, 12)


def test_a_solver_never_sees_the_instances_name():
    seen = []
    solve(INSTANCE, Solver("mine", "", lambda instance, *_: seen.append(instance.name)))
    assert seen == [""]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "lsn"}, "Did you mean 'lns'"),
        ({"solver": "hm-ll", "params": {"label_limt": 3}}, "Did you mean 'label_limit'"),
        ({"solver": "hm-ll", "params": {"label_limit": 0}}, "label_limit = 0"),
        ({"solver": "hm-ll", "params": {"zzz": 0}}, "It takes .*label_limit"),
        ({"solver": "zzz"}, "The solvers are lns, "),
        ({"budget": 0}, "positive"),
        ({"budget": float("nan")}, "finite"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(INSTANCE, **arguments)


def test_a_budget_is_of_one_kind():
    with pytest.raises(InputError, match="exactly one"):
        Budget(seconds=1, iterations=1)


def reporting(*solutions, after=0.0, outcome=None):
    def solver(instance, params, clock, seed, report):
        time.sleep(after)
        for solution in solutions:
            report(solution)
        return outcome

    solver.takes_rules = True
    return solver


@pytest.mark.parametrize("scale", [1e-10, 1e15])
@pytest.mark.parametrize(("share", "status"), [(0.99999, "feasible"), (1, "optimal"), (1.00001, "invalid")])
def test_bounds_are_judged_alike_at_any_scale(scale, share, status):
    scaled = replace(
        INSTANCE, truck_times=INSTANCE.truck_times * scale, drone_times=INSTANCE.drone_times * scale
    )
    assert solve(scaled, reporting(SHARED, outcome=Outcome(lower_bound=8 * scale * share))).status == status


def test_with_the_cost_objective_the_cheapest_plan_wins_and_keeps_its_true_makespan():
    instance = replace(INSTANCE, rules=Rules(objective="cost"))
    result = solve(instance, reporting(SHARED, BY_TRUCK, outcome=Outcome(lower_bound=12)))
    assert (result.status, result.objective, result.value) == ("optimal", "cost", 12)
    assert [value for _, value in result.trace] == [14, 12]
    assert solve(instance, reporting(SHARED)).makespan == 8


def test_grace_lets_a_late_solution_count_and_without_it_the_error_says_when_it_came():
    counted, lost = (solve(INSTANCE, reporting(SHARED, after=0.1), budget=0.01, grace=g) for g in (60, 0))
    assert (counted.makespan, counted.late, counted.time_to_best >= 0.1) == (8, True, True)
    assert lost.error.endswith(f"one came after {lost.too_late_at:.2f} s")
    assert not solve(INSTANCE, reporting(SHARED), grace=60).late


def test_a_solution_that_came_too_late_still_refutes_a_bound():
    solver = reporting(SHARED, after=0.1, outcome=Outcome(lower_bound=9))
    assert solve(INSTANCE, solver, budget=0.01).status == "invalid"


@pytest.mark.parametrize("kind", ["metric", "asymmetric"])
def test_service_times_are_folded_for_a_solver_that_knows_nothing_of_them(kind):
    instance, seen = random_day(1, 5, rules=["service"], trucks=2, drones=1, kind=kind), []
    solve(instance, lambda given, *_: seen.append(given))
    assert (seen[0].rules.kinds, seen[0].symmetric) == ((), instance.symmetric)
    assert optimum(seen[0]) == pytest.approx(optimum(instance), rel=1e-12)


@pytest.mark.parametrize(
    ("takes", "rules", "named"),
    [
        ((), ["service", "windows"], "instance's time windows;"),
        (["windows"], ["service", "windows"], "instance's service times;"),
        (["capacity"], ["capacity", "shifts", "cost"], "instance's shifts and cost objective;"),
        (["windws"], ["windows"], "holds 'windws'"),
    ],
)
def test_a_rule_that_a_solver_has_not_declared_is_refused(takes, rules, named):
    solver = reporting()
    solver.takes_rules = takes
    with pytest.raises(InputError, match=named):
        solve(random_day(1, 5, rules=rules), solver)


def test_a_start_is_fitted_to_the_fleet_and_workers_are_passed_on():
    seen = []
    instance = replace(INSTANCE, eligible=[0, 0, 1])

    def solver(instance, params, clock, seed, report, start=None, workers=1):
        seen.append((start, workers, params))

    solve(instance, solver, start=Solution([[], [9, 0, 2, 2]], [[1], [2]]), workers=3, params={"a": 1})
    assert seen == [(Solution([[2]], [[]]), 3, {"a": 1})]


def test_the_result_is_never_worse_than_a_valid_start():
    def worse(instance, params, clock, seed, report, start=None):
        report(BY_TRUCK)

    assert solve(INSTANCE, worse, start=SHARED).solution == SHARED


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"start": SHARED}, "cannot go on from a plan"),
        ({"start": [[1, 2]]}, "not a list"),
        ({"workers": 2}, "cannot use several cores"),
        ({"workers": 0}, "from 1"),
        ({"grace": -1}, "from 0"),
    ],
)
def test_an_option_is_never_dropped_in_silence(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(INSTANCE, reporting(), **arguments)


def test_what_a_users_function_raises_reaches_them():
    with pytest.raises(ZeroDivisionError):
        solve(INSTANCE, lambda *_: 1 / 0)
