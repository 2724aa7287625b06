"""The dispatcher before clusters of many shapes. Ray is simulated here, and real in test_nodes.py."""

import random
from collections import Counter
from functools import partial

import pytest

from benchmarks.simulated_ray import SimulatedRay
from runner.cluster.claims import fair_shares
from runner.cluster.dispatch import Dispatcher
from runner.cluster.sessions import Session
from runner.cluster.supplies import MOST_SPARE
from runner.worker.messages import Finished, Task, failure
from solvers import Budget, Result

FOUR = {"bad": 1, "a": 1, "b": 1, "c": 1}


@pytest.fixture(autouse=True)
def hurry(monkeypatch):
    for name in ("CENSUS_SECONDS", "POLL_SECONDS"):
        monkeypatch.setattr(f"runner.cluster.dispatch.{name}", 0.02)


def solved(seconds=0.002):
    return Finished(Result(status="feasible", makespan=1, wall_seconds=seconds, cpu_seconds=0), None, None)


def failed(status="failed", seconds=0):
    return Finished(failure("no such program", status=status, wall_seconds=seconds), None, None)


def tasks(count=200, methods="m"):
    return [
        Task(f"{method}{seed}", "instance", method, seed, Budget(seconds=0.02), 60, None)
        for seed in range(count)
        for method in methods
    ]


class Launch:
    def __init__(self, cores, solve, todo=None, workers=100, each_step=lambda ray: None):
        todo, self.said, self.done = todo or tasks(), [], []
        session = Session(partial(SimulatedRay, cores=cores, solve=solve), private=False)
        self.ray = session.agent
        dispatcher = Dispatcher(
            session, iter(todo), len(todo), str, most_workers=workers, say=self.said.append
        )
        for batch in dispatcher.results():
            self.done += batch
            each_step(self.ray)
        self.ray.close()
        assert Counter(task for task, _, _ in self.done) == Counter(todo)
        self.statuses = Counter(finished.result.status for _, finished, _ in self.done)
        self.set_aside = {line.split()[4] for line in self.said if line.startswith("Set aside")}
        self.warnings = list(dispatcher.warnings())


@pytest.mark.parametrize("status", ["failed", "timeout", "invalid"])
@pytest.mark.parametrize(
    ("cores", "workers"),
    [(FOUR, 100), ({"bad": 8, "a": 1}, 100), ({"bad": 2, "bad2": 2, "bad3": 2, "a": 1}, 100), (FOUR, 1)],
    ids=["one of four", "the largest", "most nodes", "the only one in use"],
)
def test_bad_nodes_cost_no_run_and_are_set_aside(cores, workers, status):
    launch = Launch(cores, lambda _, node: failed(status) if "bad" in node else solved(), workers=workers)
    assert launch.statuses == {"feasible": 200}
    assert launch.set_aside == {node for node in cores if "bad" in node}
    assert launch.ray.free["bad"] == cores["bad"]


def test_a_node_that_goes_bad_midway_is_set_aside():
    launch = Launch(
        FOUR, lambda task, node: failed() if node == "bad" and task.seed > 50 else solved(), tasks(600)
    )
    assert (launch.statuses, launch.set_aside) == ({"feasible": 600}, {"bad"})


def test_a_bad_node_cannot_draw_all_tasks_while_the_others_are_in_long_runs():
    def solve(task, node):
        return failed() if node == "bad" else solved(0.5 if task.seed < 4 else 0)

    launch = Launch({"bad": 1, "a": 1}, solve, tasks(2000))
    assert launch.statuses == {"feasible": 2000}
    assert sum(run.node == "bad" for run in launch.ray.runs) < 1000


def test_nodes_that_each_lack_another_program_both_stay():
    launch = Launch(
        {"x": 1, "y": 1},
        lambda task, node: failed() if task.method_key == node else solved(),
        tasks(50, "xy"),
    )
    assert (launch.statuses, launch.set_aside) == ({"feasible": 100}, set())
    assert len(launch.warnings) == 2


@pytest.mark.parametrize(("cores", "most_tries"), [(FOUR, 2.1), ({"a": 4}, 1)])
def test_a_solver_that_fails_everywhere_is_failed_after_one_second_opinion(cores, most_tries):
    launch = Launch(cores, lambda task, _: failed() if task.method_key == "x" else solved(), tasks(100, "xm"))
    assert (launch.statuses, launch.set_aside, launch.warnings) == (
        {"failed": 100, "feasible": 100},
        set(),
        [],
    )
    assert len(launch.ray.runs) - 100 <= 100 * most_tries


def test_failures_stand_when_no_other_node_has_a_free_core(monkeypatch):
    monkeypatch.setattr("runner.cluster.second_opinions.SEARCH_SECONDS", 0.1)

    def occupy(ray):
        ray.free["taken"] = 0

    launch = Launch({"a": 1, "taken": 1}, lambda *_: failed(), tasks(500), workers=1, each_step=occupy)
    assert launch.statuses == {"failed": 500}


def test_an_unsteady_solver_costs_no_node_and_its_failures_stay_in_view():
    luck = random.Random(0)
    launch = Launch(
        FOUR, lambda task, _: failed() if task.seed > 40 and luck.random() < 0.3 else solved(), tasks(600)
    )
    redone = sum(finished.result.counters.get("failed_elsewhere", 0) for _, finished, _ in launch.done)
    assert not launch.set_aside
    assert redone == sum(int(warning.split()[1]) for warning in launch.warnings) > 50


def test_a_run_that_used_its_budget_gets_no_second_chance():
    launch = Launch(FOUR, lambda *_: failed("timeout", seconds=0.02), tasks(12))
    assert launch.statuses == {"timeout": 12} and len(launch.ray.runs) == 12


def test_a_run_that_is_told_to_stop_starts_again_a_few_times():
    tries = Counter()

    def solve(task, _):
        tries[task.seed] += 1
        stopped = Finished(failure("crashed: the solver's process was ended by signal SIGTERM."), None, None)
        return stopped if task.seed == 0 or tries[task.seed] == 1 else solved()

    assert Launch({"a": 1}, solve, tasks(2)).statuses == {"failed": 1, "feasible": 1}


def test_no_task_waits_behind_a_long_one_while_a_core_is_idle():
    launch = Launch({"a": 2}, lambda task, _: solved(0.002 if task.seed else 1.5), tasks(6))
    assert launch.done[-1][0].seed == 0


def test_a_shrinking_share_frees_cores_and_ends_no_run():
    free = []

    def shrink(ray):
        ray.share = 1 if len(ray.runs) > 8 else 4
        free.append(ray.free["a"])

    launch = Launch({"a": 4}, lambda *_: solved(0.01), tasks(100), each_step=shrink)
    assert free[-1] == 3 and len(launch.ray.runs) == 100


def test_a_shared_matrix_is_stored_once_and_finished_instances_are_released():
    todo = [task._replace(instance_hash=f"i{task.seed // 2}", matrices=("roads",)) for task in tasks(60)]
    held = []
    launch = Launch({"a": 1}, lambda *_: solved(), todo, each_step=lambda ray: held.append(len(ray.stored)))
    assert set(launch.ray.puts.values()) == {1} and len(launch.ray.puts) == 32
    assert held[-1] == 1 + MOST_SPARE


@pytest.mark.parametrize(
    ("cores", "wanted", "shares"),
    [(8, [100, 100], [4, 4]), (8, [100, 1], [7, 1]), (7, [9, 8], [3, 4]), (9, [2, 50, 50], [2, 3, 4])],
)
def test_cores_are_shared_equally_as_far_as_they_can_be_used(cores, wanted, shares):
    named = {bytes([number]): count for number, count in enumerate(wanted)}
    assert [fair_shares(cores, named)[name] for name in named] == shares
