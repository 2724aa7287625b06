"""The published PDSTSP files: rows of id, x, y and a flag, where 0 means that a drone may serve it.

Those of Mbiadou Saleu et al. end with the depot again; the large ones start with `KEY,value` lines. Rows
with neither sign are not taken for this format, because most people would mean the opposite by the flag.

The min-cost files of Nguyen et al. have more keys, and a weight in place of the flag. Their times are hours.
"""

import re
from typing import Any

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, nearest, quoted
from instance_gen.formats.plain_numbers import amount, check_next_id, number
from instance_gen.formats.text import filled_lines
from instance_gen.limits import check_node_count
from instance_gen.options import Fleet, RuleSettings

_MIN_COST_KEYS = {
    "DRONE CAP": "payload",
    "TRUCK CAP": "truck_capacity",
    "TRUCK TIME LIMIT": "truck_shift",
    "DRONE TIME LIMIT": "drone_shift",
    "TRUCK UNIT COST": "truck_cost",
    "DRONE UNIT COST": "drone_cost",
}
_KEYS = {
    "NUM TRUCKS": "trucks",
    "NUM DRONES": "drones",
    "TRUCK SPEED": "truck_speed",
    "DRONE SPEED": "drone_speed",
    "DRONE ENDURANCE": "endurance",
    **_MIN_COST_KEYS,
}
_SETTING = re.compile(r"([a-z][a-z _]*)[,;:\t] *([^,;\s]+)[,;\s]*", re.I)
_DEPOT_ROW = re.compile(r"0[.0]*(e[-+]?0+)?( [-+.\de]+){3}", re.I)


def is_flagged_rows(text: str) -> bool:
    for _, line in filled_lines(text):
        if _words(line) and not _SETTING.fullmatch(line):
            return bool(_DEPOT_ROW.fullmatch(" ".join(_words(line))))
    return False


def read_flagged_rows(text: str) -> Draft:
    settings: dict[str, Any] = {}
    rows: list[tuple[float, float, float]] = []
    for line, content in filled_lines(text):
        if not rows and (match := _SETTING.fullmatch(content)):
            _add_setting(settings, match, line)
        elif words := _words(content):
            check_node_count(len(rows))
            rows.append(_row(words, line, expected_id=len(rows), weighed=_is_min_cost(settings)))
    if _is_min_cost(settings):
        return _min_cost(np.array(rows), settings)
    if not settings:
        if len(rows) < 3 or rows[-1][:2] != rows[0][:2]:
            raise InputError(
                "it has no header row such as id,x,y,drone_eligible, and it does not end with the depot "
                "again as a published PDSTSP file does, so it may be cut short."
            )
        rows.pop()
    endurance = settings.pop("endurance", None)
    notes = ["Read as a published PDSTSP file, in which the flag 0 means drone-eligible and 1 truck only."]
    if endurance is not None:
        notes.append(f"DRONE ENDURANCE limits a round trip to a time of {endurance:g}.")
    table = np.array(rows, dtype=np.float64)
    return Draft(
        ids=range(len(rows)),
        coordinates=table[:, :2],
        rule="manhattan",
        eligible=table[:, 2] == 0,
        endurance=endurance,
        stated=Fleet.parse(settings),
        notes=notes,
    )


def _is_min_cost(settings: dict[str, Any]) -> bool:
    return any(key in settings for key in _MIN_COST_KEYS.values())


def _min_cost(table: Floats, settings: dict[str, Any]) -> Draft:
    needed = [key for key, name in _KEYS.items() if name not in settings]
    if needed:
        raise InputError(f"it has the keys of a min-cost file, but not {', '.join(needed)}.")
    rules = {key: value for key, value in settings.items() if key in RuleSettings.model_fields}
    return Draft(
        ids=range(len(table)),
        coordinates=table[:, :2],
        rule="manhattan",
        weights=table[:, 2],
        payload=settings["payload"],
        endurance=settings["endurance"],
        stated=Fleet.parse({key: value for key, value in settings.items() if key in Fleet.model_fields}),
        uses_rules=True,
        stated_rules=RuleSettings.parse({**rules, "objective": "cost"}),
        attributes={"time_unit": "hours"},
    )


def _words(line: str) -> list[str]:
    return re.findall(r'[^,;"\s]+', line[:1000])


def _add_setting(settings: dict[str, Any], match: re.Match[str], line: int) -> None:
    key = " ".join(match[1].upper().replace("_", " ").split())
    if key not in _KEYS:
        raise LineError(line, f"the key {quoted(key)} is unknown.{nearest(key, _KEYS)}")
    if _KEYS[key] in settings:
        raise LineError(line, f"{key} appears twice.")
    settings[_KEYS[key]] = amount(match[2], line, key)


def _row(words: list[str], line: int, expected_id: int, weighed: bool) -> tuple[float, float, float]:
    last = "weight" if weighed else "flag"
    if len(words) != 4:
        raise LineError(line, f"a row is an id, x, y and a {last}, and this one has {len(words)} values.")
    check_next_id(words[0], line, expected_id)
    value = (amount if weighed else number)(words[3], line, f"the {last}")
    if not weighed and value not in (0, 1):
        raise LineError(line, f"the flag is {quoted(words[3])}, not 0 (eligible) or 1 (truck only).")
    return number(words[1], line, "x"), number(words[2], line, "y"), value
