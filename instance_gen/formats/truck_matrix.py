"""Truck times from a road router: a square table, a list of pairs, or OSRM's answer. Rows are origins."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from instance_gen import metrics
from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, naming
from instance_gen.formats.grid import Grid, text_grids
from instance_gen.formats.json_values import number_array, parse_json
from instance_gen.formats.matrix_table import read_matrix_table
from instance_gen.formats.text import decode, read_bytes
from instance_gen.formats.workbook import is_workbook, sheet_grids
from instance_gen.options import InstanceOptions

SECONDS = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0}
PLAUSIBLE_KMH = (3.0, 200.0)
_IN_FILE_ORDER = "The truck matrix has no ids, so its rows are taken in the order of the instance's own."


def with_truck_matrix(draft: Draft, options: InstanceOptions) -> Draft:
    """The draft, with the times of `options.truck_matrix` in place of its own distances."""
    if options.truck_matrix is None:
        if options.matrix_unit:
            raise InputError("a matrix unit needs a truck matrix.")
        return draft
    if options.truck_speed is not None or options.truck_metric not in (None, "file"):
        raise InputError("a truck matrix holds the times, so no truck speed or metric can be given with it.")
    if draft.coordinates is None and draft.round_trips is None:
        raise InputError("it has a matrix and no coordinates, so it cannot take another truck matrix.")
    with naming(options.truck_matrix):
        matrix, unit, notes = _read(options.truck_matrix, draft, options)
    if unit is not None and unit != "minutes":
        notes.append(f"The truck matrix is read as {unit}, and turned into minutes.")
        matrix = matrix * SECONDS[unit] / SECONDS["minutes"]
    return replace(
        draft,
        matrix=matrix,
        display_only=False,
        distances=None,
        timed=("truck", *draft.timed),
        stated=draft.stated.model_copy(update={"truck_metric": "file"}),
        attributes={**draft.attributes, **({"time_unit": "minutes"} if unit else {})},
        notes=[*draft.notes, *notes, *_doubts(draft, matrix)],
    )


def _read(path: Path, draft: Draft, options: InstanceOptions) -> tuple[Floats, str | None, list[str]]:
    """The times, their unit if it is known, and what had to be assumed."""
    data = read_bytes(path)
    if is_workbook(data):
        return _from_table(sheet_grids(data, None), draft, options)
    text, _ = decode(data, options.encoding)
    if not text.lstrip().startswith(("{", "[")):
        return _from_table(text_grids(text), draft, options)
    values, unit = parse_json(text), options.matrix_unit
    if isinstance(values, dict):
        if "durations" not in values:
            raise InputError("a JSON matrix is a list of rows, or an object that has them under durations.")
        values, unit = values["durations"], unit or "seconds"
    matrix = number_array("durations", values, (len(draft.ids),) * 2)
    if matrix.min() < 0:
        origin, destination = np.unravel_index(matrix.argmin(), matrix.shape)
        raise InputError(
            f"durations[{origin}][{destination}] is {matrix.min():g}; a time cannot be negative."
        )
    return matrix, unit, [_IN_FILE_ORDER]


def _from_table(
    grids: list[Grid], draft: Draft, options: InstanceOptions
) -> tuple[Floats, str | None, list[str]]:
    table = read_matrix_table(grids, draft.ids, options.decimal)
    return table.times, options.matrix_unit or table.unit, [] if table.has_ids else [_IN_FILE_ORDER]


def _doubts(draft: Draft, matrix: Floats) -> list[str]:
    """Seconds or metres taken for minutes show in the speed that they imply."""
    if not draft.geographic or draft.coordinates is None or not matrix[0].any():
        return []
    kilometres = metrics.from_depot(draft.coordinates, metrics.GLOBE_RULES["great-circle"])
    driven = matrix[0] > 0
    speed = float(np.median(kilometres[driven] / matrix[0, driven])) * metrics.MINUTES_PER_HOUR
    if PLAUSIBLE_KMH[0] <= speed <= PLAUSIBLE_KMH[1]:
        return []
    return [f"The truck matrix implies {speed:.3g} km/h as the crow flies; check --matrix-unit."]
