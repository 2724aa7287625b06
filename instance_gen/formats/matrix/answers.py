"""JSON: a list of rows, or the answer of OSRM, openrouteservice, Valhalla, GraphHopper or Google."""

import json
from typing import Any, NoReturn

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, brief
from instance_gen.formats.json_values import number_array
from instance_gen.formats.matrix.found import IN_FILE_ORDER, Matrix, completed
from instance_gen.formats.matrix.locations import matched
from instance_gen.formats.vocabulary import LENGTH_UNITS
from instance_gen.metrics import KILOMETRES

_ROWS_OF_SECONDS = ("durations", "times")


def read_answer(answer: Any, draft: Draft, costed: bool) -> Matrix:
    if not isinstance(answer, dict):
        return _matrix("durations", answer, draft, None)._replace(label="")
    key, rows, unit = _rows(answer)
    ends = [answer.get("sources"), answer.get("destinations", answer.get("targets", answer.get("sources")))]
    matrix = _matrix(key, rows, draft, ends)._replace(unit=unit)
    if costed and key in _ROWS_OF_SECONDS and answer.get("distances") is not None:
        return matrix._replace(
            kilometres=_in_km(answer, _matrix("distances", answer["distances"], draft, ends))
        )
    return matrix._replace(values=_in_km(answer, matrix), unit="km") if key == "distances" else matrix


def _rows(answer: dict[str, Any]) -> tuple[str, Any, str]:
    """The key of the matrix, its rows and their unit."""
    try:
        for key in _ROWS_OF_SECONDS:
            if key in answer:
                return key, answer[key], "seconds"
        if isinstance(rows := answer.get("sources_to_targets"), dict):
            return "sources_to_targets", rows["durations"], "seconds"
        if rows is not None:
            return "sources_to_targets", [[trip["time"] for trip in row] for row in rows], "seconds"
        if "rows" in answer:
            trips = [row["elements"] for row in answer["rows"]]
            return (
                "rows",
                [[trip.get("duration", {}).get("value") for trip in row] for row in trips],
                "seconds",
            )
    except (KeyError, TypeError, AttributeError):
        raise InputError("the router's answer does not give a time for each pair.") from None
    if answer.get("distances"):
        return "distances", answer["distances"], "metres"
    raise InputError(
        "a JSON matrix is a list of rows, or an object that has them under durations; "
        f"its keys are {brief(', '.join(answer))}."
    )


def _in_km(answer: dict[str, Any], distances: Matrix) -> Floats:
    """Routers give metres. openrouteservice repeats the query, which may ask for another unit."""
    metadata = answer.get("metadata")
    query = metadata.get("query") if isinstance(metadata, dict) else None
    unit = str(query.get("units")) if isinstance(query, dict) else "m"
    return distances.values * KILOMETRES[LENGTH_UNITS.get(unit, "metres")]


def _matrix(key: str, rows: Any, draft: Draft, ends: list[Any] | None) -> Matrix:
    nodes = len(draft.ids)
    if _is_all_zero(rows):
        return Matrix(np.zeros((nodes, nodes)))
    found = matched(ends, draft) if ends else None
    shape = (nodes, nodes) if found is None else found.shape
    origins, destinations = (range(nodes),) * 2 if found is None else (found.origins, found.destinations)
    values = number_array(key, rows, shape, null=np.nan)[np.ix_(origins, destinations)]
    values[values < 0] = np.nan

    def refuse(origin: int, destination: int) -> NoReturn:
        row, column = origins[origin], destinations[destination]
        cause = json.dumps(rows[row][column])
        between = f"{brief(draft.ids[origin])} to {brief(draft.ids[destination])}"
        raise InputError(f"{key}[{row}][{column}] is {cause}, so there is no time from {between}.")

    values, notes = completed(values, refuse)
    return Matrix(values, label=key, notes=(*(found.notes if found else (IN_FILE_ORDER,)), *notes))


def _is_all_zero(rows: Any) -> bool:
    """As from a router that has the wrong map. That says more than where it put the points."""
    return isinstance(rows, list) and bool(rows) and all(row and row == [0] * len(rows) for row in rows)
