"""The nine layouts of an EDGE_WEIGHT_SECTION. Line breaks mean nothing in it."""

import re
from collections.abc import Iterator

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import InputError, LineError, brief
from instance_gen.formats.plain_numbers import times
from instance_gen.formats.tsplib_parts import WEIGHTS, Line, Parts

FULL = "FULL_MATRIX"
# Whether a triangle's rows lie above the diagonal, and whether they include it. The columns of one
# triangle are the rows of the other.
TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_ROW": (False, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_COL": (False, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_COL": (False, True),
    "LOWER_DIAG_COL": (True, True),
}
_PIECE = re.compile(r"\S.{0,100000}\S*")


def read_matrix(parts: Parts, nodes: int) -> Floats:
    weights = np.concatenate([np.empty(0), *_pieces(parts.sections[WEIGHTS])])
    layout = _layout(parts, square=len(weights) == nodes * nodes)
    needed = nodes * nodes if layout == FULL else nodes * (nodes + (1 if TRIANGLES[layout][1] else -1)) // 2
    if len(weights) != needed:
        raise InputError(
            f"{layout} for {nodes} nodes needs {needed} numbers in {WEIGHTS}, and {len(weights)} were found."
        )
    matrix = weights.reshape(nodes, nodes) if layout == FULL else _mirrored(weights, nodes, layout)
    np.fill_diagonal(matrix, 0.0)
    return matrix


def _pieces(lines: list[Line]) -> Iterator[Floats]:
    # A whole matrix may stand on one line, and its words would take ten times its size.
    for line in lines:
        for piece in _PIECE.finditer(line.text):
            yield times(piece[0].split(), line.number, "an edge weight")


def _layout(parts: Parts, square: bool) -> str:
    known = ", ".join([FULL, *TRIANGLES])
    layout = parts.keyword("EDGE_WEIGHT_FORMAT")
    if layout is None and not square:
        raise InputError(f"{WEIGHTS} needs an EDGE_WEIGHT_FORMAT, one of {known}.")
    if layout not in (None, FULL, *TRIANGLES):
        line = parts.keys["EDGE_WEIGHT_FORMAT"].number
        raise LineError(
            line, f"EDGE_WEIGHT_FORMAT {brief(layout)} is unknown; the known formats are {known}."
        )
    if layout in TRIANGLES and parts.keyword("TYPE") in ("ATSP", "ACVRP"):
        raise InputError(f"an asymmetric file needs a {FULL}, and {layout} is half of one.")
    return layout or FULL


def _mirrored(weights: Floats, nodes: int, layout: str) -> Floats:
    upper, diagonal = TRIANGLES[layout]
    matrix = np.zeros((nodes, nodes))
    taken = 0
    for row in range(nodes):
        first, end = (row + 1 - diagonal, nodes) if upper else (0, row + diagonal)
        matrix[row, first:end] = matrix[first:end, row] = weights[taken : taken + end - first]
        taken += end - first
    if np.ptp(matrix.diagonal()) and (weights == 0).sum() >= nodes:
        raise InputError(f"read as {layout}, the zeros are not on the diagonal; check EDGE_WEIGHT_FORMAT.")
    return matrix
