"""What a TSPLIB or VRPLIB file says beyond its nodes: a fleet, and delivery rules."""

from dataclasses import replace
from typing import Any

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, brief
from instance_gen.formats.fleet_settings import setting_named, with_settings
from instance_gen.formats.plain_numbers import amount, whole_number
from instance_gen.formats.tsplib_parts import DEMANDS, USED_SECTIONS, Line, Parts
from instance_gen.options import Fleet, InstanceOptions, RuleSettings
from instance_gen.rule_building import left_out

WINDOWS, SERVICE = "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"
_SPELLINGS = {"TIME_WINDOWS_SECTION": WINDOWS, "SERVICE_TIMES_SECTION": SERVICE, "DEMANDS_SECTION": DEMANDS}
# The published DISTANCE limits count the service times too, so they are shifts.
_RULE_KEYS = {
    "CAPACITY": "truck_capacity",
    "SERVICE_TIME": "truck_service",
    "DISTANCE": "truck_shift",
    "VEHICLES_MAX_DURATION": "truck_shift",
    "VEHICLES_FIXED_COST": "truck_fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "truck_cost",
}
_FLEET_SIZES = ("VEHICLES", "SALESMEN")
# Unknown keys with these words in them might be thought to count.
_TELLING = ("VEHICLE", "TRUCK", "DRONE", "UAV", "SPEED", "MAX_", "LIMIT", "COST", "SCALE")


def with_file_rules(draft: Draft, parts: Parts, options: InstanceOptions) -> Draft:
    """Rules are parsed only if they are asked for, so that a fault in them stops no other use."""
    sections = {_SPELLINGS.get(name, name): rows for name, rows in parts.sections.items()}
    keys = {key: setting_named(key) for key in parts.keys if key not in (*_RULE_KEYS, *_FLEET_SIZES)}
    settings = [(name, *parts.keys[key]) for key, name in keys.items() if name]
    draft, stated = with_settings(draft, settings, options)
    stated += [name for name in (*_RULE_KEYS, *_FLEET_SIZES) if name in parts.keys]
    stated += [name for name in (WINDOWS, SERVICE) if name in sections]
    unknown = [name for name in sections if name not in (*USED_SECTIONS, DEMANDS, WINDOWS, SERVICE)]
    unknown += [key for key, name in keys.items() if not name and any(word in key for word in _TELLING)]
    notes = [f"Not used from the file: {', '.join(map(brief, unknown[:10]))}."] if unknown else []
    draft = replace(draft, notes=[*draft.notes, *notes, *left_out(stated, options)])
    if options.rules == "file":
        draft = _with_rules(draft, parts, sections, options)
    if DEMANDS in sections and (options.needs_weights or draft.needs_weights):
        draft = replace(draft, weights=_by_node(draft, DEMANDS, sections[DEMANDS], ("demand",))[:, 0])
    return draft


def _with_rules(
    draft: Draft, parts: Parts, sections: dict[str, list[Line]], options: InstanceOptions
) -> Draft:
    settings = draft.stated_rules.given()
    for key in (key for key in _RULE_KEYS if key in parts.keys):
        value, name = amount(parts.keys[key].text, parts.keys[key].number, key), _RULE_KEYS[key]
        if value or name != "truck_shift":  # Files without a limit say DISTANCE : 0.
            settings[name] = min(value, settings.get(name, value))
    _check_limit(draft, parts, WINDOWS in sections, options)
    changes: dict[str, Any] = {}
    if WINDOWS in sections:
        windows = _by_node(draft, WINDOWS, sections[WINDOWS], ("earliest time", "latest time"))
        changes |= {"earliest": windows[:, 0], "latest": windows[:, 1]}
    if SERVICE in sections:
        changes["service"] = _by_node(draft, SERVICE, sections[SERVICE], ("service time",))[:, 0]
        settings.pop("truck_service", None)
    for key in (key for key in _FLEET_SIZES if key in parts.keys):
        trucks = whole_number(parts.keys[key].text, parts.keys[key].number, key)
        changes["stated"] = Fleet.parse({"trucks": trucks, **draft.stated.given()})
    return replace(draft, stated_rules=RuleSettings.parse(settings), **changes)


def _check_limit(draft: Draft, parts: Parts, has_windows: bool, options: InstanceOptions) -> None:
    """A shift counts all the time from 0, so it stands for a route's length only if nobody waits."""
    for key in ("DISTANCE", "VEHICLES_MAX_DURATION"):
        if key not in parts.keys or options.truck_shift is not None:
            continue
        line, text = parts.keys[key]
        other_unit = key == "DISTANCE" and (options.truck_speed or draft.stated.truck_speed or 1) != 1
        if amount(text, line, key) and (has_windows or other_unit):
            beside = "time windows" if has_windows else "another truck speed"
            raise LineError(
                line, f"{key} cannot be honoured beside {beside}; give --truck-shift in its place."
            )


def _by_node(draft: Draft, section: str, rows: list[Line], names: tuple[str, ...]) -> Floats:
    places = {node: place for place, node in enumerate(draft.ids)}
    values = np.full((len(places), len(names)), np.nan)
    for line, text in rows:
        label, *words = text.split(maxsplit=len(names) + 1)
        if len(words) != len(names):
            raise LineError(
                line, f"a row of {section} is a node's id and its {' and '.join(names)}, no more."
            )
        node = whole_number(label, line, "the node's id")
        if node not in places or not np.isnan(values[places[node], 0]):
            raise LineError(line, f"node {node} {'appears twice' if node in places else 'does not exist'}.")
        row = [
            amount(word, line, f"the {name} of node {node}") for word, name in zip(words, names, strict=True)
        ]
        if row[-1] < row[0]:
            raise LineError(line, f"the window of node {node} closes before it opens.")
        values[places[node]] = row
    missing = np.isnan(values[:, 0])
    if missing[draft.depot]:
        values[draft.depot], missing[draft.depot] = (0.0, np.inf)[: len(names)], False
    if missing.any():
        raise InputError(f"{section} has no row for node {draft.ids[int(missing.argmax())]}.")
    return values
