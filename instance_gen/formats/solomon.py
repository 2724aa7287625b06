"""Solomon's (1987) files, and those of Gehring and Homberger: a fleet, then a row for each node.

The cost is the distance. Distances and times are Euclidean, cut off after one decimal.
"""

import re

import numpy as np

from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError
from instance_gen.formats.plain_numbers import amount, check_next_id, number, whole_number
from instance_gen.formats.text import filled_lines
from instance_gen.limits import check_node_count
from instance_gen.options import Fleet, RuleSettings

_HEADER = re.compile(r"^[ \t]*+CUST\W*NO\W+XCOORD\W+YCOORD\W+DEMAND\W+READY.*", re.I | re.M)
_FLEET = re.compile(r"NUMBER\s+CAPACITY\s+(\S+)\s+(\S+)|NUMBER[\s:]+(\S+)\s+CAPACITY[\s:]+(\S+)", re.I)
_AMOUNTS = ("the demand", "the ready time", "the due date", "the service time")
_HEAD = 2000


def is_solomon(text: str) -> bool:
    """Without a fleet above it, the same header is that of a customer table."""
    header = _HEADER.search(text, 0, _HEAD)
    return bool(header and re.search("vehicle|capacity", text[: header.start()], re.I))


def read_solomon(text: str) -> Draft:
    header = _HEADER.search(text, 0, _HEAD)
    assert header is not None
    if not (fleet := _FLEET.search(text, 0, header.start())):
        raise InputError("a Solomon file states the vehicles' NUMBER and CAPACITY above its customers.")
    trucks, capacity = filter(None, fleet.groups())
    fleet_line, header_line = (text.count("\n", 0, match.end()) + 1 for match in (fleet, header))
    rows: list[list[float]] = []
    for line, content in filled_lines(text):
        if line > header_line and content.upper() not in ("EOF", "TIME"):
            check_node_count(len(rows) + 1)
            rows.append(_row(content.split(maxsplit=7), line, len(rows)))
    table = np.array(rows).reshape(-1, 6)
    return Draft(
        ids=range(len(rows)),
        coordinates=table[:, :2],
        rule="euclidean-tenths",
        weights=table[:, 2],
        earliest=table[:, 3],
        latest=table[:, 4],
        service=table[:, 5],
        stated=Fleet.parse(
            {"trucks": whole_number(trucks, fleet_line, "NUMBER"), "drones": 0, "truck_metric": "file"}
        ),
        uses_rules=True,
        stated_rules=RuleSettings(truck_capacity=amount(capacity, fleet_line, "CAPACITY"), objective="cost"),
    )


def _row(words: list[str], line: int, node: int) -> list[float]:
    if len(words) != 7:
        raise LineError(line, f"a row is an id, x, y, {', '.join(_AMOUNTS)}: 7 values, not {len(words)}.")
    check_next_id(words[0], line, node)
    amounts = [amount(word, line, what) for word, what in zip(words[3:], _AMOUNTS, strict=True)]
    if amounts[2] < amounts[1]:
        raise LineError(line, f"the due date of node {node} lies before its ready time.")
    return [number(words[1], line, "x"), number(words[2], line, "y"), *amounts]
