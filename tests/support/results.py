"""Small results folders for tests, written through the real writer."""

from collections.abc import Iterable
from pathlib import Path

from warehouse.records import (
    CampaignRecord,
    InstanceRecord,
    PlannedTask,
    RunRecord,
    Schedule,
    VariantRecord,
)
from warehouse.writer import ResultsWriter

POINTS = [(0, 0), (3, 0), (3, 4), (-2, 1)]
SCHEDULE = Schedule(trucks=[[1, 2]], drones=[[3]], truck_arrivals=[[3, 7, 14]], drone_returns=[[4.5]])


def instance(name: str, content: str | None = None, **fields) -> InstanceRecord:
    defaults = {"trucks": 1, "drones": 1, "ids": ["depot", "a", "b", "c"], "coordinates": POINTS}
    return InstanceRecord(
        name=name, content_hash=content or name, eligible=[False, False, True, True], **defaults | fields
    )


def variant(name: str, solver: str | None = None, fingerprint: str = "code-1", **params) -> VariantRecord:
    return VariantRecord(name=name, solver=solver or name, params=params, fingerprint=fingerprint)


class Campaign:
    """Every instance x variant x seed under one budget, with task ids made of content as the runner's are."""

    def __init__(self, instances, variants, seeds: Iterable[int] = (0,), **budget) -> None:
        self.instances = {record.name: record for record in instances}
        self.variants = {record.name: record for record in variants}
        self.seeds = list(seeds)
        self.budget = budget or {"budget_seconds": 10.0}

    def task(self, instance: str, variant: str, seed: int) -> PlannedTask:
        setting, budget = self.variants[variant], dict(self.budget)
        if "seconds_per_customer" in budget:
            budget["budget_seconds"] = budget["seconds_per_customer"] * (
                len(self.instances[instance].ids) - 1
            )
        identity = (self.instances[instance].content_hash, setting.solver, setting.params, seed, budget)
        return PlannedTask(repr(identity), instance, variant, seed, **budget)

    def tasks(self) -> list[PlannedTask]:
        return [self.task(i, v, seed) for i in self.instances for v in self.variants for seed in self.seeds]

    def run(self, instance: str, variant: str, seed: int, makespan: float | None, **fields) -> RunRecord:
        task, setting = self.task(instance, variant, seed), self.variants[variant]
        solved = {"status": "feasible", "trace": [(1.0, makespan)], "schedule": SCHEDULE}
        defaults = {"status": "failed", "error": "It broke."} if makespan is None else solved
        defaults |= {"wall_seconds": 10.0, "cpu_seconds": 10.0, "fingerprint": setting.fingerprint}
        return RunRecord(
            task_id=task.task_id,
            instance_hash=self.instances[instance].content_hash,
            solver=setting.solver,
            params=setting.params,
            seed=seed,
            budget_seconds=task.budget_seconds,
            budget_iterations=task.budget_iterations,
            makespan=makespan,
            **defaults | {"host": "node-1", "cpu_model": "Test CPU"} | fields,
        )

    def plan(self, writer: ResultsWriter) -> None:
        writer.write_plan(
            CampaignRecord(name="test", definition="name: test\n"),
            instances=self.instances.values(),
            variants=self.variants.values(),
            tasks=self.tasks(),
        )

    def store(self, folder: Path, runs: Iterable[RunRecord] = ()) -> Path:
        with ResultsWriter(folder) as writer:
            self.plan(writer)
            for run in runs:
                writer.add(run)
        return folder
