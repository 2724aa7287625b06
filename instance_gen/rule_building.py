"""From the rules that a draft states, and the user's options, to the rules of an instance."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from instance_gen.draft import Draft
from instance_gen.errors import InputError, brief
from instance_gen.formats.clock_times import clock
from instance_gen.options import InstanceOptions, RuleSettings
from instance_gen.rules import Rules

COST_KEYS = ("truck_cost", "drone_cost", "truck_fixed_cost", "drone_fixed_cost")


class Pace(NamedTuple):
    """The distance that a vehicle covers in a unit of time, at the file's speed and at the one in use."""

    stated: float
    used: float


def rules_of(draft: Draft, options: InstanceOptions, paces: Mapping[str, Pace | None]) -> Rules:
    """The draft has its depot first."""
    from_file, settings = _uses_file(draft, options), _settings(draft, options)
    values = {key: value for key, value in settings.items() if key not in COST_KEYS}
    if "truck_service" in settings:
        values["truck_service"] = np.full(len(draft.ids), settings["truck_service"])
    elif from_file:
        values["truck_service"] = draft.service
    if "truck_capacity" in settings or (from_file and draft.uses_rules):
        values["weights"] = draft.weights
    values["day_start"] = _day_start(draft, options)
    if from_file:
        values |= _windows(draft, values["day_start"])
    if settings.get("objective") == "cost":
        values |= _costs(draft, settings, draft.time_costs if from_file else {}, paces)
    return Rules(**values)


def rule_attributes(draft: Draft, options: InstanceOptions) -> dict[str, Any]:
    """The draft's attributes with the settings in force, so that tables can group by them."""
    stale = () if _uses_file(draft, options) or not draft.uses_rules else RuleSettings.model_fields
    settings = _settings(draft, options)
    unused = ("objective", *(() if settings.get("objective") == "cost" else COST_KEYS))
    return (
        {key: value for key, value in draft.attributes.items() if key not in stale}
        | {key: value for key, value in settings.items() if key not in unused}
        | ({"rules": options.rules} if options.rules else {})
    )


def rule_notes(options: InstanceOptions, rules: Rules) -> list[str]:
    if options.objective is None and rules.objective != "cost" and options.given().keys() & set(COST_KEYS):
        return ["The costs are not used, since the makespan is minimised; --objective cost uses them."]
    return []


def left_out(names: Sequence[str], options: InstanceOptions) -> list[str]:
    """The note for a file whose rules do not count by default."""
    if options.rules or not names:
        return []
    return [f"The file's rules are left out ({', '.join(names)}); --rules file uses them."]


def _uses_file(draft: Draft, options: InstanceOptions) -> bool:
    return options.rules == "file" or (options.rules is None and draft.uses_rules)


def _settings(draft: Draft, options: InstanceOptions) -> dict[str, Any]:
    return (draft.stated_rules.given() if _uses_file(draft, options) else {}) | options.part(RuleSettings)


def _day_start(draft: Draft, options: InstanceOptions) -> float | None:
    if options.day_start is None or (time := clock(options.day_start)) is None:
        return None
    if (unit := draft.attributes.get("time_unit", "minutes")) != "minutes":
        raise InputError(f"clock times need travel times in minutes, and these are in {brief(unit)}.")
    return time.minutes


def _windows(draft: Draft, day_start: float | None) -> dict[str, Any]:
    """Counted from when the depot opens. Windows that are clock times stay where they are if that moves."""
    opens = 0.0 if draft.earliest is None else max(0.0, float(draft.earliest[0]))
    if draft.day_start is not None:
        day_start = draft.day_start + opens if day_start is None else day_start
        opens = day_start - draft.day_start
    if draft.latest is not None and draft.latest[0] < opens:
        raise InputError(f"the depot, {brief(draft.ids[0])}, closes before it opens.")
    earliest = None
    if draft.earliest is not None:
        earliest = np.where(draft.earliest > max(opens, 0.0), draft.earliest - opens, 0.0)
        earliest[0] = 0.0
    latest = None if draft.latest is None else draft.latest - opens
    return {"earliest": earliest, "latest": latest, "day_start": day_start}


def _costs(
    draft: Draft, settings: dict[str, Any], time_costs: Mapping[str, float], paces: Mapping[str, Pace | None]
) -> dict[str, Any]:
    """Users state a cost for a unit of distance, and `Rules` holds it for a unit of time."""
    costs = {key: settings[key] for key in COST_KEYS if key in settings}
    for vehicle, pace in paces.items():
        key = f"{vehicle}_cost"
        if vehicle == "truck" and draft.distances is not None:
            costs["truck_distances"] = draft.distances
        elif key not in costs and vehicle in time_costs:
            costs[key] = time_costs[vehicle] * (pace.used / pace.stated if pace else 1.0)
        else:
            costs[key] = costs.get(key, 1.0) * (pace.used if pace else 1.0)
    return costs
