"""Reads a plan in any format: JSON, a stop list, or the route files of other programs."""

import re
from pathlib import Path
from typing import Any

from instance_gen.errors import InputError, naming, nearest, quoted
from instance_gen.formats.grid import text_grids
from instance_gen.formats.json_values import parse_json
from instance_gen.formats.plan_file import PlanFile
from instance_gen.formats.route_files import route_reader
from instance_gen.formats.stop_list import read_stop_list
from instance_gen.formats.text import decode, read_bytes
from instance_gen.formats.workbook import is_workbook, sheet_grids
from instance_gen.instance import Id, Instance
from instance_gen.limits import MAX_MAGNITUDE

_VEHICLES = ("trucks", "drones")
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950")
_IDS_COMPARED = 50
_JSON_START = re.compile(r"\s*(\{|\[\s*[\[{\]\d\"])")


def read_solution(path: Path, instance: Instance) -> PlanFile:
    """The format is told by the content. Ids come back as `instance` spells them."""
    with naming(path):
        return _by_content(read_bytes(path), path, instance).spelt_as(instance.ids)


def _by_content(data: bytes, path: Path, instance: Instance) -> PlanFile:
    if is_workbook(data):
        return read_stop_list(sheet_grids(data, None))
    text = _text(data, instance)
    if _JSON_START.match(text):
        return _from_json(parse_json(text), instance)
    try:
        return read_stop_list(text_grids(text))
    except InputError:
        if reader := route_reader(text):
            return reader(text, instance)
        if path.suffix.lower() == ".json":
            return _from_json(parse_json(text), instance)
        raise


def _text(data: bytes, instance: Instance) -> str:
    """A spreadsheet may save CSV in its country's code page. The instance's ids tell which that was."""
    text, guessed = decode(data)
    if not guessed:
        return text
    telling = [label for label in map(str, instance.ids) if not label.isascii()][:_IDS_COMPARED]
    readings = [text, *(data.decode(page, "replace").replace("\r\n", "\n") for page in _CODE_PAGES)]
    return max(readings, key=lambda reading: sum(label in reading for label in telling))


def _from_json(values: Any, instance: Instance) -> PlanFile:
    if not isinstance(values, dict):
        raise InputError('a solution is one JSON object, such as {"trucks": [[2, 4]], "drones": [[1, 3]]}.')
    if values.get("type") == "FeatureCollection":
        raise InputError("GeoJSON is for maps and is not read back; use the plan as .csv, .xlsx or .json.")
    if not any(kind in values for kind in _VEHICLES):
        hint = nearest(next(iter(values)), _VEHICLES) if values else ""
        raise InputError(f"a solution needs the key trucks or drones.{hint}")
    trucks, drones = (_routes(kind, values.get(kind, [])) for kind in _VEHICLES)
    # Another program's `value` may mean anything, unless the objective says what it is.
    objective = values.get("objective", "cost" if instance.rules.objective == "cost" else None)
    makespan, value = _claim(values, "makespan"), _claim(values, "value") if objective == "cost" else None
    return PlanFile(trucks, drones, makespan, value, instance_hash=values.get("instance_hash"))


def _claim(values: dict[str, Any], key: str) -> float | None:
    claim = values.get(key)
    if claim is not None and not (type(claim) in (int, float) and 0 <= claim <= MAX_MAGNITUDE**3):
        raise InputError(f"{key} must be a finite number, not {quoted(claim)}.")
    return claim


def _routes(kind: str, routes: Any) -> list[list[Id]]:
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError(f"{kind} must hold one list of ids for each vehicle, such as [[2, 4], [5]].")
    return [[_as_id(kind, label) for label in route] for route in routes]


def _as_id(kind: str, label: Any) -> Id:
    if isinstance(label, float) and label.is_integer():
        return int(label)
    if type(label) not in (int, str):
        raise InputError(f"{kind} holds {quoted(label)}, and an id is a whole number or a text.")
    return label
