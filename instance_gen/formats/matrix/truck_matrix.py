"""Puts a file of truck times in the place of a draft's own distances."""

from dataclasses import replace
from pathlib import Path

from instance_gen import metrics
from instance_gen.draft import Draft
from instance_gen.errors import InputError, naming, quoted
from instance_gen.formats.clock_times import in_minutes
from instance_gen.formats.grid import text_grids
from instance_gen.formats.json_values import parse_json
from instance_gen.formats.matrix.answers import read_answer
from instance_gen.formats.matrix.found import SOME_LENGTH, Matrix, unit_of
from instance_gen.formats.matrix.tables import read_matrix_table
from instance_gen.formats.text import decode, read_bytes
from instance_gen.formats.vocabulary import PAIR_ROLES
from instance_gen.formats.workbook import is_workbook, sheet_grids
from instance_gen.options import InstanceOptions

_LENGTHS = (*metrics.KILOMETRES, SOME_LENGTH)


def with_truck_matrix(draft: Draft, options: InstanceOptions) -> Draft:
    if options.truck_matrix is None:
        if options.matrix_unit or PAIR_ROLES.keys() & (options.column or {}):
            raise InputError(f"a matrix {'unit' if options.matrix_unit else 'column'} needs a truck matrix.")
        return draft
    if options.truck_metric not in (None, "file"):
        raise InputError("a truck matrix holds the times, so no truck speed or metric can be given with it.")
    if draft.coordinates is None and draft.round_trips is None:
        raise InputError("it has a matrix and no coordinates, so it cannot take another truck matrix.")
    with naming(options.truck_matrix):
        matrix = _read(options.truck_matrix, draft, options)
        if not matrix.values.any() and (
            draft.coordinates is None or (draft.coordinates != draft.coordinates[0]).any()
        ):
            raise InputError(
                "every truck time is 0, although the points are apart; a router answers so for points "
                "outside its map, or with latitude and longitude swapped."
            )
        unit = options.matrix_unit or matrix.unit
        draft = replace(
            draft,
            display_only=False,
            stated=draft.stated.model_copy(update={"truck_metric": "file"}),
            notes=[*draft.notes, *matrix.notes, *([] if unit else _doubts(options.truck_matrix))],
        )
        if unit in _LENGTHS:
            return _with_distances(draft, matrix, unit, options.truck_speed or draft.stated.truck_speed)
    if options.truck_speed is not None:
        raise InputError(
            "a truck matrix holds the times, so no truck speed can be given with it, "
            "unless --matrix-unit says that it holds distances."
        )
    return _with_times(draft, matrix, unit)


def _read(path: Path, draft: Draft, options: InstanceOptions) -> Matrix:
    data = read_bytes(path)
    costed = options.objective is not None or draft.stated_rules.objective == "cost"
    if is_workbook(data):
        return read_matrix_table(sheet_grids(data, None), draft.ids, options, costed)
    text, _ = decode(data, options.encoding)
    if text[:1000].lstrip().startswith(("{", "[")):
        return read_answer(parse_json(text), draft, costed)
    return read_matrix_table(text_grids(text), draft.ids, options, costed)


def _with_times(draft: Draft, matrix: Matrix, unit: str | None) -> Draft:
    notes = (
        [] if unit in (None, "minutes") else [f"The truck matrix is read as {unit}, and turned into minutes."]
    )
    return replace(
        draft,
        matrix=in_minutes(matrix.values, unit),
        distances=matrix.kilometres,
        timed=("truck", *draft.timed),
        attributes={**draft.attributes, **({"time_unit": "minutes"} if unit else {})},
        notes=[*draft.notes, *notes],
    )


def _with_distances(draft: Draft, matrix: Matrix, unit: str, speed: float | None) -> Draft:
    """In the plane they are taken to be in the unit of the coordinates."""
    if speed is None and not draft.geographic:
        note = (
            "The truck matrix holds distances, not times; a speed of 1 is assumed, and --truck-speed sets it."
        )
        draft, speed = replace(draft, notes=[*draft.notes, note]), 1.0
    if speed is None or (unit == SOME_LENGTH and draft.geographic):
        says = f"is headed {quoted(matrix.label)}" if unit_of(matrix.label) in _LENGTHS else "holds distances"
        needs = (
            "--truck-speed and --matrix-unit km, metres or miles" if unit == SOME_LENGTH else "--truck-speed"
        )
        raise InputError(
            f"the matrix {says}, and times are needed; give {needs} to turn distances into times, "
            "or --matrix-unit minutes if they are times."
        )
    distances = matrix.values * metrics.KILOMETRES[unit] if draft.geographic else matrix.values
    return replace(
        draft,
        matrix=distances * metrics.time_scale(draft.geographic) / speed,
        distances=None,
        stated=draft.stated.model_copy(update={"truck_speed": speed}),
        timed=tuple(set(draft.timed) - {"truck"}),
    )


def _doubts(path: Path) -> list[str]:
    """A file's name is too weak a sign to act on."""
    if (unit := unit_of(path.stem)) in (None, "minutes"):
        return []
    holds = "distances" if unit in _LENGTHS else unit
    return [
        f"The truck matrix is read as minutes, though its name suggests {holds}; --matrix-unit says which."
    ]
