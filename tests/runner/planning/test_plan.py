"""Which tasks a campaign has, and in what order."""

import hashlib
from itertools import islice

from runner.planning.plan import distinct_tasks, planned_tasks, task_id
from solvers import Budget


def test_the_identity_of_a_task_stays_as_stored_folders_know_it(read):
    campaign = read("{instances: towns/ash.csv, variants: {solver: 'mine.py:solve', params: {b: 1, a: 2}}}")
    method = hashlib.sha256(b'["mine.py:solve", {"a": 2, "b": 1}]').hexdigest()
    assert campaign.variants[0].method.key == method
    assert (
        task_id("abc", "def", 3, Budget(seconds=10.0))
        == hashlib.sha256(b"abc def 3 10.0 None").hexdigest()[:32]
    )


def test_rows_that_differ_only_in_name_share_one_run(read):
    campaign = read("""
        instances: [towns/ash.csv, {file: towns/ash.csv, name: twin}]
        variants: [hm-ll, {name: other, solver: hm-ll}]
        budget: [0.2, {seconds_per_customer: 0.1}]
    """)
    [task] = distinct_tasks(campaign)
    assert [row.task_id for row in planned_tasks(campaign)] == [task.task_id] * 8


def test_long_tasks_come_first_and_each_has_a_time_limit_above_its_budget(read):
    campaign = read("""
        instances: {generate: {customers: [5, 20]}}
        variants: lns
        budget: [10, {seconds_per_customer: 5}]
    """)
    limits = [(task.budget.seconds, task.time_limit) for task in distinct_tasks(campaign)]
    assert limits == [(100, 110), (25, 30), (10, 15), (10, 15)]


def test_grace_is_seconds_or_a_share_of_the_budget_and_moves_the_time_limit(read):
    campaign = read("""
        instances: towns/ash.csv
        variants: [lns, {name: a, solver: lns, grace: 2}, {name: b, solver: lns, grace: 80 %}]
    """)
    assert [(task.grace, task.time_limit) for task in distinct_tasks(campaign)] == [(0, 15), (2, 17), (8, 23)]


def test_the_first_of_millions_of_tasks_comes_without_making_the_rest(read, monkeypatch):
    made = []
    monkeypatch.setattr("runner.planning.plan.task_id", lambda *identity: made.append(identity))
    campaign = read("{instances: towns/ash.csv, variants: lns, seeds: 5000000}")
    assert [task.seed for task in islice(distinct_tasks(campaign), 3)] == [0, 1, 2]
    assert len(made) == 3
