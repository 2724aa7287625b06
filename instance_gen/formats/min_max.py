"""The files of the min-max multiple TSP: a line `name rule nodes trucks`, then rows `id x y`.

`EUC_2D` is not rounded in this literature. Some published files misstate the count of nodes, or omit it.
"""

import re

import numpy as np

from instance_gen.draft import Draft
from instance_gen.errors import LineError
from instance_gen.formats.plain_numbers import check_next_id, number, whole_number
from instance_gen.formats.text import filled_lines
from instance_gen.limits import check_node_count
from instance_gen.options import Fleet

_FIRST_LINE = re.compile(
    r"\s*+\S++[ \t]+([a-z]+_[23]D|ATT|GEO)(?:[ \t]+(\d{1,9}))?[ \t]+(\d{1,9})[ \t]*\n", re.I
)


def is_min_max(text: str) -> bool:
    return bool(_FIRST_LINE.match(text))


def read_min_max(text: str) -> Draft:
    first = _FIRST_LINE.match(text)
    assert first is not None
    rule, promised, trucks = first[1].upper(), int(first[2] or 0), int(first[3])
    _, *rows = (row for row in filled_lines(text) if row[1].upper() != "EOF")
    check_node_count(len(rows))
    first_id = whole_number(rows[0][1].split(maxsplit=1)[0], rows[0][0], "the id") if rows else 1
    points = [_point(content, line, node) for node, (line, content) in enumerate(rows, first_id)]
    cut_short = f"The first line says {promised} nodes and there are {len(rows)}; the file may be cut short."
    return Draft(
        ids=range(first_id, first_id + len(rows)),
        coordinates=np.array(points),
        rule="euclidean" if rule == "EUC_2D" else rule,
        stated=Fleet.parse({"trucks": trucks, "drones": 0, "truck_metric": "file"}),
        notes=[cut_short] if promised > len(rows) else [],
    )


def _point(content: str, line: int, node: int) -> tuple[float, float]:
    words = content.split(maxsplit=3)
    if len(words) != 3:
        raise LineError(line, "a row is an id, x and y.")
    check_next_id(words[0], line, node)
    return number(words[1], line, "x"), number(words[2], line, "y")
