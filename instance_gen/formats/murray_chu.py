"""A folder of Murray and Chu (2015). Its matrices are in minutes, and node n+1 is the depot again."""

from pathlib import Path

import numpy as np

from instance_gen.arrays import Flags, Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, LineError, naming
from instance_gen.formats.plain_numbers import number, times, whole_number
from instance_gen.formats.text import filled_lines, read_text
from instance_gen.limits import check_node_count
from instance_gen.options import Fleet

FILES = ("Cprime.csv", "nodes.csv", "tau.csv", "tauprime.csv")
ENDURANCE_MINUTES = 30.0


def is_murray_chu(folder: Path) -> bool:
    return (folder / "tau.csv").is_file() and (folder / "tauprime.csv").is_file()


def read_murray_chu(folder: Path) -> Draft:
    coordinates = _coordinates(folder / "nodes.csv")
    nodes = len(coordinates)
    flights = _matrix(folder / "tauprime.csv", nodes)
    return Draft(
        ids=range(nodes),
        coordinates=coordinates,
        display_only=True,
        matrix=_matrix(folder / "tau.csv", nodes),
        round_trips=flights[0] + flights[:, 0],
        eligible=_light_parcels(folder / "Cprime.csv", nodes),
        endurance=ENDURANCE_MINUTES,
        stated=Fleet(truck_metric="file"),
        timed=("truck", "drone"),
        attributes={"time_unit": "minutes"},
    )


def _rows(path: Path, width: int | None = None) -> list[tuple[int, list[str]]]:
    rows = [(line, text.rstrip(",").split(",")) for line, text in filled_lines(read_text(path))]
    for line, words in rows:
        if width not in (None, len(words)):
            raise LineError(
                line, f"a row needs {width} values between commas, and this one has {len(words)}."
            )
    return rows


def _coordinates(path: Path) -> Floats:
    with naming(path):
        rows = _rows(path, width=4)[:-1]
        check_node_count(len(rows))
        if len(rows) < 2:
            raise InputError("it needs rows for the depot, the customers and the depot again.")
        return np.array([[number(word, line, "a coordinate") for word in words[1:3]] for line, words in rows])


def _matrix(path: Path, nodes: int) -> Floats:
    with naming(path):
        rows = _rows(path, width=nodes + 1)
        if len(rows) != nodes + 1:
            raise InputError(f"it has {len(rows)} rows, and nodes.csv has {nodes + 1}.")
        matrix = np.array([times(words, line, "a time") for line, words in rows])
    matrix[1:nodes, 0] = matrix[1:nodes, nodes]
    return matrix[:nodes, :nodes]


def _light_parcels(path: Path, nodes: int) -> Flags:
    light = np.zeros(nodes, dtype=bool)
    if path.is_file() and path.stat().st_size <= 2 and not path.read_bytes().strip():
        return light
    with naming(path):
        for line, words in _rows(path):
            for customer in (whole_number(word, line, "a customer") for word in words):
                if not 1 <= customer < nodes:
                    raise LineError(line, f"there is no customer {customer}; they run from 1 to {nodes - 1}.")
                light[customer] = True
    return light
