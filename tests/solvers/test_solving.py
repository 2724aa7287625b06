import contextlib
import time

import pytest

from instance_gen import InputError, Instance
from solvers import Budget, InvalidSolution, Outcome, Solution, solve
from solvers.solver import Solver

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
