"""TSPLIB and VRPLIB files."""

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, brief, quoted
from instance_gen.formats.plain_numbers import number, whole_number
from instance_gen.formats.tsplib_matrix import read_matrix
from instance_gen.formats.tsplib_parts import COORDINATES, DEPOTS, DISPLAY, WEIGHTS, Parts
from instance_gen.options import Fleet


def read_tsplib(parts: Parts) -> Draft:
    """Nodes come in the order of their ids, so the order of the rows makes no difference."""
    placed = next((name for name in (COORDINATES, DISPLAY) if parts.sections.get(name)), None)
    if placed:
        ids, coordinates = _points(parts, placed)
    elif WEIGHTS not in parts.sections:
        raise InputError(f"it has no nodes: neither a {COORDINATES} with rows nor an {WEIGHTS}.")
    elif parts.dimension is None:
        raise InputError(f"{WEIGHTS} needs a DIMENSION.")
    else:
        ids, coordinates = list(range(1, parts.dimension + 1)), None
    rule = parts.keyword("EDGE_WEIGHT_TYPE")
    matrix = read_matrix(parts, len(ids)) if WEIGHTS in parts.sections else None
    if matrix is None and rule == "EXPLICIT":
        raise InputError(f"EDGE_WEIGHT_TYPE is EXPLICIT, but there is no {WEIGHTS}.")
    if matrix is not None and ids[-1] - ids[0] != len(ids) - 1:
        raise InputError(f"the ids in {placed} have gaps, so they cannot be matched with the matrix's rows.")
    return Draft(
        ids=ids,
        depot=_depot(parts, ids),
        coordinates=coordinates,
        display_only=placed == DISPLAY,
        stated_plane=rule == "GEO" or placed == DISPLAY,
        rule=rule,
        matrix=matrix,
        stated=Fleet(truck_metric=None if placed else "file"),
    )


def _points(parts: Parts, section: str) -> tuple[list[int], Floats]:
    points: dict[int, tuple[float, float]] = {}
    lines: dict[int, int] = {}
    for line, text in parts.sections[section]:
        words = text.split(maxsplit=4)
        if len(words) != 3:
            reason = "; three dimensions are not supported" if len(words) == 4 else ""
            raise LineError(line, f"a row of {section} is an id, x and y, not {quoted(text)}{reason}.")
        node = whole_number(words[0], line, "the node's id")
        if node in points:
            raise LineError(line, f"node {node} appears twice, first on line {lines[node]}.")
        lines[node] = line
        points[node] = (
            number(words[1], line, f"x of node {node}"),
            number(words[2], line, f"y of node {node}"),
        )
    if parts.dimension not in (None, len(points)):
        found = f"{len(points)} {'was' if len(points) == 1 else 'were'} found in {section}"
        raise LineError(parts.keys["DIMENSION"].number, f"DIMENSION says {parts.dimension} nodes, {found}.")
    ids = sorted(points)
    return ids, np.array([points[node] for node in ids])


def _depot(parts: Parts, ids: list[int]) -> int:
    if parts.sections.get(DEPOTS) == []:
        raise InputError(f"{DEPOTS} is empty; the file may be cut short.")
    rows = [*parts.sections.get(DEPOTS, ()), *([parts.keys["DEPOT"]] if "DEPOT" in parts.keys else ())]
    lines = {whole_number(word, line, "the depot"): line for line, text in rows for word in text.split()}
    depots = [node for node in lines if node != -1]
    if len(depots) > 1:
        count = "two" if len(depots) == 2 else len(depots)
        listed = brief(", ".join(map(str, depots)))
        raise LineError(lines[depots[1]], f"there are {count} depots ({listed}), and one is supported.")
    if depots and depots[0] not in ids:
        cause = f"the depot {depots[0]} is not a node; the ids run from {ids[0]} to {ids[-1]}."
        raise LineError(lines[depots[0]], cause)
    return ids.index(depots[0]) if depots else 0
