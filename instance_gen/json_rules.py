"""The keys that version 2 of the JSON format adds: the delivery rules."""

import math
from collections.abc import Mapping
from typing import Any

from instance_gen.arrays import Floats
from instance_gen.errors import InputError
from instance_gen.formats.json_values import number_array
from instance_gen.options import Bounded, RuleSettings
from instance_gen.rules import Rules

_VEHICLES = ("truck", "drone")


class RuleKeys(RuleSettings):
    """`service` lists a truck's time at each stop, and `truck_service` is one time for all."""

    truck_cost_per_time: Bounded | None = None
    drone_cost_per_time: Bounded | None = None
    day_start: Bounded | None = None
    weights: list[Any] | None = None
    earliest: list[Any] | None = None
    latest: list[Any] | None = None
    service: list[Any] | None = None
    truck_distances: list[Any] | None = None


def rule_entries(rules: Rules) -> dict[str, Any]:
    """All that differs from the plain problem, but the matrix of distances."""
    plain = Rules()
    entries = {
        key: value
        for key in (*RuleSettings.model_fields, "day_start")
        if key not in ("truck_service", "truck_cost", "drone_cost")
        and (value := getattr(rules, key)) != getattr(plain, key)
    }
    if rules.objective == "cost":
        entries["truck_cost_per_time" if rules.truck_distances is None else "truck_cost"] = rules.truck_cost
        entries["drone_cost_per_time"] = rules.drone_cost
    arrays = {"weights": rules.weights, "earliest": rules.earliest, "latest": rules.latest}
    for key, array in (arrays | {"service": rules.truck_service}).items():
        if array is not None:
            entries[key] = [value if math.isfinite(value) else None for value in array.tolist()]
    return entries


def draft_fields(keys: RuleKeys, nodes: int, matrices: Mapping[str, Floats]) -> dict[str, Any]:
    given = keys.part(RuleKeys)
    rivals = [("service", "truck_service"), *((f"{v}_cost", f"{v}_cost_per_time") for v in _VEHICLES)]
    for first, second in [*rivals, ("truck_distances", "truck_cost_per_time")]:
        if first in given and second in given:
            raise InputError(f"give {first} or {second}, not both.")
    distances = matrices.get("truck_distances")
    if keys.truck_distances is not None:
        distances = number_array("truck_distances", keys.truck_distances, (nodes, nodes))
    return {
        "uses_rules": True,
        "stated_rules": RuleSettings.parse(keys.part(RuleSettings)),
        "time_costs": {v: given[key] for v in _VEHICLES if (key := f"{v}_cost_per_time") in given},
        "day_start": keys.day_start,
        "weights": _by_node("weights", keys.weights, nodes, 0.0),
        "earliest": _by_node("earliest", keys.earliest, nodes, -math.inf),
        "latest": _by_node("latest", keys.latest, nodes, math.inf),
        "service": _by_node("service", keys.service, nodes, 0.0),
        "distances": distances,
    }


def _by_node(key: str, values: list[Any] | None, nodes: int, null: float) -> Floats | None:
    return None if values is None else number_array(key, values, (nodes,), null)
