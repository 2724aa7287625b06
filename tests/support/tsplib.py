"""TSPLIB's distances as its documentation defines them, one pair at a time, for well-formed files only."""

import math
import re


def plain_distances(text):
    """By pair of node indices: every pair of a matrix, or those of the first nodes with all the others."""
    keys = dict(re.findall(r"^(\w+) *: *(\S+)", text, re.M))
    nodes, rule = int(keys["DIMENSION"]), keys["EDGE_WEIGHT_TYPE"]
    numbers = [float(word) for word in re.search(r"_SECTION([-+.\de\s]*)", text)[1].split()]
    if rule == "EXPLICIT":
        columns = {
            "FULL_MATRIX": lambda row: range(nodes),
            "UPPER_ROW": lambda row: range(row + 1, nodes),
            "UPPER_DIAG_ROW": lambda row: range(row, nodes),
            "LOWER_DIAG_ROW": lambda row: range(row + 1),
        }[keys["EDGE_WEIGHT_FORMAT"]]
        pairs = [(row, column) for row in range(nodes) for column in columns(row)]
        return {(a, b): weight for (a, b), weight in zip(pairs, numbers, strict=True) if a != b}
    points = list(zip(numbers[1::3], numbers[2::3], strict=True))
    pairs = [(a, b) for a in range(min(nodes, 10)) for b in range(nodes) if a != b]
    return {(a, b): _distance(rule, points[a], points[b]) for a, b in pairs}


def _distance(rule, a, b):
    if rule == "EUC_2D":
        return int(math.dist(a, b) + 0.5)
    if rule == "CEIL_2D":
        return math.ceil(math.dist(a, b))
    if rule == "ATT":
        exact = math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)
        return int(exact + 0.5) + (int(exact + 0.5) < exact)
    lat_a, lon_a, lat_b, lon_b = (3.141592 * (int(v) + 5 * (v - int(v)) / 3) / 180 for v in (*a, *b))
    q1, q2, q3 = math.cos(lon_a - lon_b), math.cos(lat_a - lat_b), math.cos(lat_a + lat_b)
    return int(6378.388 * math.acos(0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) + 1)
