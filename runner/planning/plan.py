"""The tasks of a campaign. They are made one at a time, so that their number costs no memory."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from runner.planning.campaign import Campaign
from runner.worker.messages import Task
from solvers import Budget
from warehouse.internal import ANSWERED_STATUSES, Finished, PlannedTask


def task_id(instance_hash: str, method_key: str, seed: int, budget: Budget) -> str:
    """No name and no position goes in. Changing this would make every stored campaign run again."""
    identity = f"{instance_hash} {method_key} {seed} {budget.seconds!r} {budget.iterations}"
    return hashlib.sha256(identity.encode()).hexdigest()[:32]


def planned_tasks(campaign: Campaign) -> Iterator[PlannedTask]:
    """One for each row of the results. Instances or variants that differ only in name share their runs."""
    for instance in campaign.instances:
        for entry in campaign.budgets:
            budget = entry.for_customers(instance.customers)
            for variant in campaign.variants:
                for seed in campaign.seeds:
                    yield PlannedTask(
                        task_id(instance.content_hash, variant.method.key, seed, budget),
                        instance.name,
                        variant.name,
                        seed,
                        budget.seconds,
                        budget.iterations,
                        entry.seconds_per_customer,
                    )


def distinct_tasks(campaign: Campaign) -> Iterator[Task]:
    """The longest first, so that no core is left alone with a long one at the end."""
    sizes = {
        (instance.content_hash, entry.for_customers(instance.customers)): instance.customers
        for instance in campaign.instances
        for entry in campaign.budgets
    }

    def length(group: tuple[str, Budget]) -> tuple[int, float]:
        return (group[1].iterations or 0) * sizes[group], group[1].seconds or 0

    for instance_hash, budget in sorted(sizes, key=length, reverse=True):
        matrices = campaign.definitions.matrix_keys(campaign.instance_of[instance_hash].definition)
        graces = {key: variant.grace_seconds(budget) for key, variant in campaign.variant_of.items()}
        # Variants take turns, so that a slow spell of the machine falls on them all alike.
        for seed in campaign.seeds:
            for key, grace in graces.items():
                yield Task(
                    task_id(instance_hash, key, seed, budget),
                    instance_hash,
                    key,
                    seed,
                    budget,
                    campaign.time_limit_for(budget, grace),
                    campaign.memory_limit_mb,
                    grace,
                    matrices,
                )


@dataclass
class Tally:
    """`stale` and `failed` count stored runs that are kept; the seconds are those of the tasks to do."""

    tasks: int = 0
    to_do: int = 0
    stale: int = 0
    failed: int = 0
    seconds: float = 0.0
    longest_seconds: float = 0.0
    untimed: int = 0


@dataclass(frozen=True)
class Backlog:
    """The tasks of a campaign that a results folder still lacks."""

    campaign: Campaign
    finished: Mapping[str, Finished]
    retry_failed: bool = False
    rerun_stale: bool = False

    def __iter__(self) -> Iterator[Task]:
        return filter(self._is_due, distinct_tasks(self.campaign))

    def tally(self) -> Tally:
        tally = Tally()
        for task in distinct_tasks(self.campaign):
            tally.tasks += 1
            if self._is_due(task):
                tally.to_do += 1
                tally.untimed += task.budget.seconds is None
                tally.seconds += task.budget.seconds or 0
                tally.longest_seconds = max(tally.longest_seconds, task.budget.seconds or 0)
            else:
                tally.stale += self._is_stale(task)
                tally.failed += self._has_failed(task)
        return tally

    def _is_due(self, task: Task) -> bool:
        return (
            task.task_id not in self.finished
            or (self.retry_failed and self._has_failed(task))
            or (self.rerun_stale and self._is_stale(task))
        )

    def _has_failed(self, task: Task) -> bool:
        return self.finished[task.task_id].status not in ANSWERED_STATUSES

    def _is_stale(self, task: Task) -> bool:
        record = self.campaign.variant_of[task.method_key].record
        return not record.counts_as_current(self.finished[task.task_id].fingerprint)
