"""pdsbench's own instance format, which holds any instance without loss. See docs/instances.md."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import numpy as np
from pydantic import Field, StrictBool, StrictFloat, StrictInt, StrictStr

from instance_gen import metrics
from instance_gen.arrays import Flags, Floats
from instance_gen.building import build, defaults
from instance_gen.draft import Draft
from instance_gen.errors import InputError, brief, nearest, quoted
from instance_gen.formats.json_values import number_array, parse_json
from instance_gen.instance import Instance
from instance_gen.json_rules import RuleKeys, draft_fields, rule_entries
from instance_gen.limits import MAX_SPEED, MIN_SPEED, check_node_count
from instance_gen.options import Drones, Fleet, InstanceOptions, Speed, Trucks

FORMAT = "pdsbench-instance"
# Version 2 adds the rules. An instance without any is written as version 1, which users' programs read.
VERSION = 2


class _Document(RuleKeys):
    format: Literal["pdsbench-instance"] = "pdsbench-instance"
    version: Literal[1, 2] = 2
    name: str = ""
    trucks: Trucks | None = None
    drones: Drones | None = None
    truck_speed: Speed | None = None
    drone_speed: Speed | None = None
    truck_metric: str | None = None
    geographic: StrictBool = False
    attributes: dict[str, StrictBool | StrictInt | StrictFloat | StrictStr] = Field(default_factory=dict)
    ids: list[Any] | None = None
    eligible: list[Any] | None = None
    coordinates: list[Any] | None = None
    drone_times: list[Any] | None = None
    truck_times: list[Any] | None = None


def to_json(instance: Instance, *, explicit: bool = False) -> str:
    """Times that a rule gives bit for bit from the coordinates are left out, unless `explicit`."""
    entries, matrices = _entries(instance, explicit)
    for key, matrix in matrices.items():
        rows = ",\n".join(f"    {json.dumps(row.tolist())}" for row in matrix)
        entries.append(f'  "{key}": [\n{rows}\n  ]')
    return _joined(entries)


def to_parts(instance: Instance, *, explicit: bool = False) -> tuple[str, dict[str, Floats]]:
    """The document without its matrices, and those by their keys, so that they can be kept and sent once."""
    entries, matrices = _entries(instance, explicit)
    return _joined(entries), matrices


def _joined(entries: list[str]) -> str:
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _entries(instance: Instance, explicit: bool) -> tuple[list[str], dict[str, Floats]]:
    truck_speed, drone_speed = (_speed(instance, key) for key in ("truck_speed", "drone_speed"))
    rule = None if explicit else _rule_behind(instance, truck_speed)
    flights_follow = not explicit and _flights_follow(instance, rule, drone_speed)
    rules = rule_entries(instance.rules)
    document = {
        "format": FORMAT,
        "version": 2 if rules else 1,
        "name": instance.name,
        "trucks": instance.trucks,
        "drones": instance.drones,
        "truck_speed": truck_speed,
        "drone_speed": drone_speed,
        "truck_metric": rule,
        "geographic": instance.geographic or None,
        "attributes": dict(instance.attributes),
        "ids": instance.ids,
        "eligible": instance.eligible.tolist(),
        "coordinates": None if instance.coordinates is None else instance.coordinates.tolist(),
        "drone_times": None if flights_follow else instance.drone_times.tolist(),
        **rules,
    }
    entries = [f'  "{key}": {json.dumps(value)}' for key, value in document.items() if value is not None]
    matrices = {} if rule else {"truck_times": instance.truck_times}
    if instance.rules.objective == "cost" and instance.rules.truck_distances is not None:
        matrices["truck_distances"] = instance.rules.truck_distances
    return entries, matrices


def from_json(text: str) -> Instance:
    """The instance that `to_json` was given."""
    return from_parts(text, {})


def from_parts(text: str, matrices: Mapping[str, Floats]) -> Instance:
    """The instance that `to_parts` was given. It shares the memory of `truck_times`."""
    draft = read_json(parse_json(text), matrices)
    return build(draft, InstanceOptions()).described(draft.name, draft.attributes)


def write_instance(instance: Instance, path: str | os.PathLike[str], *, explicit: bool = False) -> None:
    """Write `instance` as JSON. With `explicit` every time is spelled out, for other programs to read."""
    Path(path).write_bytes(to_json(instance, explicit=explicit).encode())


def read_json(values: Any, matrices: Mapping[str, Floats]) -> Draft:
    document = _document(values)
    nodes = len(document.coordinates or document.truck_times or ()) or len(matrices.get("truck_times", ()))
    if not nodes:
        raise InputError("a JSON instance needs coordinates or truck_times.")
    check_node_count(nodes)
    if document.ids is not None and len(document.ids) != nodes:
        raise InputError(f"ids has {len(document.ids)} entries for {nodes} nodes, the depot included.")

    def array(key: str, *shape: int) -> Floats | None:
        values = getattr(document, key)
        return matrices.get(key) if values is None else number_array(key, values, shape)

    matrix = array("truck_times", nodes, nodes)
    listed = {"truck": matrix is not None, "drone": document.drone_times is not None}
    measured = metrics.rules(document.geographic)
    return Draft(
        ids=document.ids or range(nodes),
        coordinates=array("coordinates", nodes, 2),
        geographic=document.geographic,
        rule=_stated_rule(document, listed["truck"]),
        matrix=matrix,
        round_trips=array("drone_times", nodes),
        eligible=None if document.eligible is None else _flags(document.eligible, nodes),
        stated=Fleet(
            trucks=document.trucks,
            drones=document.drones,
            truck_speed=document.truck_speed,
            drone_speed=document.drone_speed,
            truck_metric="file",
        ),
        name=document.name,
        attributes=document.attributes,
        timed=tuple(
            v for v in listed if listed[v] and document.attributes.get(f"{v}_metric") not in measured
        ),
        **draft_fields(document, nodes, matrices),
    )


def _document(values: Any) -> _Document:
    if not isinstance(values, dict):
        raise InputError("a JSON instance is one object, with coordinates or truck_times among its keys.")
    if isinstance(values.get("trucks"), list):
        raise InputError("this looks like a solution, not an instance.")
    if isinstance(version := values.get("version"), int) and version > VERSION:
        raise InputError(
            f"it has format version {version}, and this pdsbench reads up to {VERSION}; upgrade it."
        )
    needed = ("format", "coordinates", "truck_times")
    if values and not any(nearest(key, needed) for key in list(values)[:100]):
        raise InputError(
            "it is neither GeoJSON nor an instance in pdsbench's format, which has coordinates or "
            f"truck_times; its keys are {brief(', '.join(values))}."
        )
    document = _Document.parse(values)
    if document.version == 1 and (rules := document.part(RuleKeys)):
        raise InputError(f'version 1 has no rules; for {next(iter(rules))}, write "version": 2.')
    return document


def _stated_rule(document: _Document, has_times: bool) -> str | None:
    rule, known = document.truck_metric, metrics.rules(document.geographic)
    if has_times:
        if rule is not None:
            raise InputError("give truck_times or truck_metric, not both.")
        return None
    if rule is not None and rule not in known:
        raise InputError(f"the truck_metric {quoted(rule)} is unknown.{nearest(rule, known)}")
    return rule or next(iter(known))


def _flags(values: list[Any], nodes: int) -> Flags:
    # 0 and 1 are refused: the published files use 0 for eligible, and most people 1.
    if len(values) != nodes or not all(isinstance(value, bool) for value in values):
        raise InputError(f"eligible must hold true or false for each of the {nodes} nodes, the depot first.")
    return np.array(values)


def _speed(instance: Instance, key: str) -> float:
    speed = instance.attributes.get(key)
    if isinstance(speed, int | float) and MIN_SPEED <= speed <= MAX_SPEED:
        return float(speed)
    return defaults(instance.geographic)[key]


def _rule_behind(instance: Instance, speed: float) -> str | None:
    if instance.coordinates is None:
        return None
    named = instance.attributes.get("truck_metric")
    for rule in sorted(metrics.rules(instance.geographic), key=lambda rule: rule != named):
        blocks = metrics.time_blocks(instance.coordinates, rule, instance.geographic, speed)
        if all(np.array_equal(block, instance.truck_times[rows]) for rows, block in blocks):
            return rule
    return None


def _flights_follow(instance: Instance, truck_rule: str | None, speed: float) -> bool:
    if instance.coordinates is None:
        return False
    rule = metrics.rules(instance.geographic)[metrics.flight_rule(truck_rule, instance.geographic)]
    lengths = 2 * metrics.from_depot(instance.coordinates, rule)
    return np.array_equal(lengths * metrics.time_scale(instance.geographic) / speed, instance.drone_times)
