"""A campaign file, read and checked in full before anything runs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from instance_gen import InputError, Instance
from runner.planning.definitions import Definitions
from runner.planning.instances import PlannedInstance, load_instances
from runner.planning.own_references import OwnReferences
from runner.planning.schema import BudgetEntry, CampaignFile, SeedCount, SeedList, validate
from runner.planning.sources import read_sources
from runner.planning.sweeps import select
from runner.planning.variants import Variant, read_variants
from runner.planning.yaml_file import YamlFile
from solvers import Budget

MAX_TASKS = 10_000_000
ITERATIONS_TIME_LIMIT = 24 * 3600
LEAST_OVERRUN_SECONDS = 5
OVERRUN_SHARE = 0.1


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """What the caller says in place of the file, and the part of the campaign that it wants."""

    budget: float | None = None
    seeds: int | None = None
    match: Sequence[str] = ()
    variants: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Campaign:
    name: str
    text: str
    instances: Sequence[PlannedInstance]
    definitions: Definitions
    variants: Sequence[Variant]
    seeds: Sequence[int]
    budgets: Sequence[BudgetEntry]
    time_limit: float | None
    memory_limit_mb: float | None

    @cached_property
    def variant_of(self) -> dict[str, Variant]:
        """One variant for each distinct method, by the method's key."""
        return {variant.method.key: variant for variant in self.variants}

    @cached_property
    def instance_of(self) -> dict[str, PlannedInstance]:
        """One instance for each distinct content, by its hash."""
        return {instance.content_hash: instance for instance in self.instances}

    def supply(self, key: str) -> object:
        """What one of a task's `supplies` stands for."""
        if key in self.variant_of:
            return self.variant_of[key].method
        if key in self.instance_of:
            return self.definitions.get(self.instance_of[key].definition)
        return self.definitions.matrix(key)

    def time_limit_for(self, budget: Budget, grace: float) -> float:
        """When a run that has not ended is killed."""
        if self.time_limit:
            return self.time_limit
        if budget.seconds is None:
            return ITERATIONS_TIME_LIMIT
        return budget.seconds + grace + max(LEAST_OVERRUN_SECONDS, OVERRUN_SHARE * budget.seconds)


def read_campaign(
    file: YamlFile, overrides: Overrides, definitions: Definitions, say: Callable[[str], None]
) -> Campaign:
    """The cheap checks come first: no instance is read or fetched for a campaign with a typing error."""
    top = validate(CampaignFile, file.data, file, ())
    seeds, budgets = _seeds(file, top.seeds, overrides.seeds), _budgets(file, top.budget, overrides.budget)
    variants = select(read_variants(file, top.variants), overrides.variants, "variant")
    sources, references = read_sources(file, top.instances), OwnReferences(file, top.best_known)
    tasks = len(sources) * len(variants) * len(seeds) * len(budgets)
    if tasks > MAX_TASKS:
        raise InputError(f"{file.path}: the campaign has {tasks:,} tasks, and the limit is {MAX_TASKS:,}.")

    def check_suits(name: str, instance: Instance) -> None:
        for variant in variants:
            if refusal := variant.refusal(instance):
                raise file.error(variant.place, f"{variant.name} cannot run on {name}: {refusal}")
        for entry in budgets if top.time_limit else ():
            _check_time_limit(file, top.time_limit or 0, entry.for_customers(instance.customers), variants)

    return Campaign(
        name=name_of(file),
        text=file.text,
        instances=load_instances(file, sources, overrides.match, definitions, references, check_suits, say),
        definitions=definitions,
        variants=variants,
        seeds=seeds,
        budgets=budgets,
        time_limit=top.time_limit,
        memory_limit_mb=top.memory_limit,
    )


def name_of(file: YamlFile) -> str:
    return validate(CampaignFile, file.data, file, ()).name or file.path.stem


def read_description(path: Path) -> str:
    file = YamlFile(path)
    return " ".join(validate(CampaignFile, file.data, file, ()).description.split())


def _check_time_limit(file: YamlFile, limit: float, budget: Budget, variants: Sequence[Variant]) -> None:
    grace = max(variant.grace_seconds(budget) for variant in variants)
    if budget.seconds and limit <= budget.seconds + grace:
        allowed = f"the budget of {budget.seconds:g} s" + (f" and the grace of {grace:g} s" if grace else "")
        raise file.error(["time_limit"], f"the time limit of {limit:g} s must be above {allowed}.")


def _seeds(file: YamlFile, written: Any, override: int | None) -> Sequence[int]:
    seeds: Sequence[int]
    if isinstance(written, list):
        seeds = validate(SeedList, {"seeds": written}, file, ()).seeds
        if len(set(seeds)) < len(seeds):
            raise file.error(["seeds"], "a seed is listed twice.")
    else:
        count = validate(SeedCount, {"seeds": written}, file, ()).seeds
        if count > MAX_TASKS:
            raise file.error(["seeds"], f"{count:,} seeds are over the limit of {MAX_TASKS:,} tasks.")
        seeds = range(count)
    if override is not None and not 1 <= override <= MAX_TASKS:
        raise InputError(f"The number of seeds must be from 1 to {MAX_TASKS:,}, not {override}.")
    return seeds if override is None else range(override)


def _budgets(file: YamlFile, written: list[Any], override: float | None) -> list[BudgetEntry]:
    budgets = [
        validate(BudgetEntry, data if isinstance(data, dict) else {"seconds": data}, file, ("budget", index))
        for index, data in enumerate(written)
    ]
    if override is None:
        return list(dict.fromkeys(budgets))
    try:
        return [BudgetEntry(seconds=override)]
    except ValidationError:
        raise InputError(f"A budget must be above 0 and at most 1e9 seconds, not {override}.") from None
