"""Small results folders for tests, written through the real writer."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from pathlib import Path

from warehouse import open_results
from warehouse.records import (
    CampaignRecord,
    InstanceRecord,
    PlannedTask,
    RunRecord,
    Schedule,
    VariantRecord,
)
from warehouse.storage.lineages import settle_variants
from warehouse.writer import ResultsWriter

AWKWARD_NAMES = (
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "a_b & 50%",
    "=1+1",
    "o'hare",
    "_$\\frac{x$ #^~|*",
    "[bold]\x1b[31m\nred",
    'Łódź, "東京"',
)
POINTS = [(0, 0), (3, 0), (3, 4), (-2, 1)]
SCHEDULE = Schedule(trucks=[[1, 2]], drones=[[3]], truck_arrivals=[[3, 7, 14]], drone_returns=[[4.5]])
DAY = Schedule(
    *([[1, 2]], [[3]], [[3, 29, 45]], [[64.5]]),
    *([[20, 29]], [[25, 38]]),
    *([[57]], [[61.25]], [[62.25]]),
)
WINDOWS = {"earliest": [0, 20, 0, 61.25], "latest": [math.inf, 40, math.inf, 90], "day_start": 8 * 60}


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
        return PlannedTask(repr(identity) + setting.lineage, instance, variant, seed, **budget)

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

    def launch(self, folder: Path, makespan: float, *, rerun_stale=False, accept_stale=False) -> Path:
        """As the runner does: every run that is due finds `makespan`."""
        with ResultsWriter(folder) as writer:
            settled = settle_variants(folder, list(self.variants.values()), accept_stale=accept_stale)
            self.variants = {record.name: record for record in settled}
            self.plan(writer)
            for task in self.tasks():
                stored, setting = writer.finished.get(task.task_id), self.variants[task.variant]
                if not stored or (rerun_stale and not setting.counts_as_current(stored.fingerprint)):
                    writer.add(self.run(task.instance, task.variant, task.seed, makespan))
        return folder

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


def rows(folder: Path, query: str) -> list[tuple]:
    with open_results(folder) as results:
        return list(results.sql(query).rows)


def worked_example(folder: Path) -> Path:
    """Few enough runs to work out by hand, with a tie, a new best, failures and missing runs.

                        reference          a: seeds 0, 1       b: seeds 0, 1
    known               100, published     100.004, 104        102, failed
    beaten              200, published     198, 202            200, 200
    open                 50, best found    50, 51              55, missing
    lost                 10, best found    10, 10              timeout, invalid
    """
    campaign = Campaign(
        [
            instance("known", best_known=100.0, best_known_source="A paper"),
            instance("beaten", best_known=200.0),
            instance("open"),
            instance("lost"),
        ],
        [variant("a"), variant("b")],
        seeds=[0, 1],
    )
    run = campaign.run
    return campaign.store(
        folder,
        [
            run("known", "a", 0, 100.004, trace=[(1, 125), (2, 100.5), (6, 100.004)]),
            run("known", "a", 1, 104),
            run("known", "b", 0, 102),
            run("known", "b", 1, None),
            run("beaten", "a", 0, 198, trace=[(0, 400), (5, 198)]),
            run("beaten", "a", 1, 202),
            run("beaten", "b", 0, 200, status="optimal", lower_bound=200),
            run("beaten", "b", 1, 200),
            run("open", "a", 0, 50),
            run("open", "a", 1, 51),
            run("open", "b", 0, 55),
            run("lost", "a", 0, 10),
            run("lost", "a", 1, 10),
            run("lost", "b", 0, None, status="timeout", error="Too slow."),
            run("lost", "b", 1, 9, status="invalid", error="A customer is missing."),
        ],
    )


def from_makespans(folder: Path, makespans: dict[str, list[float | None]]) -> Path:
    """One run for each variant and instance, against a best known value of 100. None is a failure."""
    names = [f"i{number}" for number in range(len(next(iter(makespans.values()))))]
    campaign = Campaign([instance(name, best_known=100.0) for name in names], map(variant, makespans))
    runs = (
        campaign.run(name, label, 0, makespan)
        for label, column in makespans.items()
        for name, makespan in zip(names, column, strict=True)
    )
    return campaign.store(folder, runs)


def with_awkward_names(folder: Path) -> Path:
    """Every awkward name as an instance, a variant, a node's id, a counter and an error."""
    instances = [instance(name, ids=["depot", name, "b", "c"]) for name in AWKWARD_NAMES]
    campaign = Campaign(instances, map(variant, AWKWARD_NAMES), seeds=[0, 1])
    runs = []
    for place, name in enumerate(AWKWARD_NAMES):
        runs += [campaign.run(one.name, name, 0, 14 + place, counters={name: 1}) for one in instances]
        runs.append(campaign.run(name, name, 1, None, error=name))
    return campaign.store(folder, runs)


def depot_days(folder: Path) -> Path:
    """Two days that minimise cost, and one the makespan, each with 0, 1 and 3 drones.

    The variant `a`, labelled `Ours`, has these values. Those of `b` are 10% higher, and late.

                drones 0     1     3
    wide             100    80    70     cost
    tight     infeasible   200   190     cost
    plain        timeout    50    50     makespan
    """
    values = {"wide": (100, 80, 70), "tight": ("infeasible", 200, 190), "plain": ("timeout", 50, 50)}
    outcomes, instances = {}, []
    for base, row in values.items():
        rules = {} if base == "plain" else WINDOWS | {"objective": "cost"}
        for drones, outcome in zip((0, 1, 3), row, strict=True):
            instances.append(instance(f"{base}[drones={drones}]", drones=drones, **rules))
            outcomes[instances[-1].name] = outcome
    campaign = Campaign(instances, [replace(variant("a", size=2, mode="quick"), label="Ours"), variant("b")])
    runs = []
    for (name, outcome), (who, factor, seconds) in product(outcomes.items(), [("a", 1, 1), ("b", 1.1, 10.9)]):
        if isinstance(outcome, str):
            runs.append(campaign.run(name, who, 0, None, status=outcome, error="b cannot be reached."))
            continue
        value, is_cost = outcome * factor, not name.startswith("plain")
        fields = {"value": value, "trace": [(seconds, value)], "late": seconds > 10, "counters": {"size": 7}}
        runs.append(campaign.run(name, who, 0, 64.5 if is_cost else value, schedule=DAY, **fields))
    return campaign.store(folder, runs)
