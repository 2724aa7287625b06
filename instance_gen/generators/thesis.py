"""The thesis's recipes, which make instances from TSPLIB (section 3.5.1.2) and CVRPLIB (3.5.2.1) files."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from instance_gen.arrays import Flags, Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, naming
from instance_gen.formats.detect import file_stem
from instance_gen.formats.plain_numbers import number, whole_number
from instance_gen.formats.text import read_text
from instance_gen.formats.tsplib import read_tsplib
from instance_gen.formats.tsplib_parts import DEMANDS, Parts, is_tsplib, split_parts
from instance_gen.metrics import PLANE_RULES, from_depot
from instance_gen.options import Fleet

REFERENCE_DRONE_SPEED = 2.0
# These files state no count, and the demand of CMT5 would fit 16. From section 3.5.2.1.
CMT_VEHICLES = {"CMT1": 5, "CMT2": 10, "CMT3": 8, "CMT4": 12, "CMT5": 17}


def from_tsplib(file: Path, depot: str, eligible_pct: int) -> Draft:
    """Every node of the file becomes a customer, and a depot is added."""
    with naming(file):
        source = read_tsplib(_parts(file))
        if source.coordinates is None:
            raise InputError("the tsplib recipe needs coordinates, and the file has only a matrix.")
    low, high = source.coordinates.min(axis=0), source.coordinates.max(axis=0)
    home = {"corner": low, "centre": (high - low) / 2, "midpoint": (high + low) / 2}[depot]
    points = np.vstack([home, source.coordinates])
    outside = ((home < low) | (home > high)).any()
    note = (
        "The thesis's centre, (max - min) / 2, lies outside the customers here; the depot midpoint does not."
    )
    return Draft(
        ids=["depot" if 0 in source.ids else 0, *source.ids],
        coordinates=points,
        eligible=_nearest_light_parcels(points, eligible_pct),
        stated=Fleet(drone_speed=REFERENCE_DRONE_SPEED),
        name=file_stem(file),
        attributes={"base": file_stem(file)},
        notes=[note] if outside else [],
    )


def from_cvrplib(file: Path, vehicles: int | None) -> Draft:
    """Half of the file's vehicles, rounded up, are trucks, and the rest are drones."""
    with naming(file):
        parts = _parts(file)
        source = read_tsplib(parts)
        vehicles = vehicles or _vehicle_count(parts)
        fleet = Fleet.parse({**source.stated.given(), "trucks": (vehicles + 1) // 2, "drones": vehicles // 2})
    attributes: dict[str, str | int] = {"base": file_stem(file), "vehicles": vehicles}
    return replace(source, stated=fleet, name=file_stem(file), attributes=attributes, notes=())


def _parts(file: Path) -> Parts:
    text = read_text(file)
    if not is_tsplib(text):
        raise InputError("it is not a TSPLIB or VRPLIB file.")
    return split_parts(text)


def _nearest_light_parcels(points: Floats, percent: int) -> Flags:
    """Every so many customers are too heavy: 30% of the ineligible. Of the rest, the nearest are eligible."""
    customers = np.arange(1, len(points))
    light = customers if percent == 100 else customers[customers % (1000 // (3 * (100 - percent))) != 0]
    by_distance = light[np.argsort(from_depot(points, PLANE_RULES["euclidean"])[light], kind="stable")]
    eligible = np.zeros(len(points), dtype=bool)
    eligible[by_distance[: percent * len(customers) // 100]] = True
    return eligible


def _vehicle_count(parts: Parts) -> int:
    """As stated by a key, the name or a comment; else the fewest that can carry the demand."""
    if stated := parts.keys.get("VEHICLES"):
        return whole_number(stated.text, stated.number, "VEHICLES")
    name = parts.keys["NAME"].text if "NAME" in parts.keys else ""
    if name in CMT_VEHICLES:
        return CMT_VEHICLES[name]
    comment = " ".join(parts.comments)
    if match := re.search(r"-k(\d{1,9})\b", name) or re.search(r"no of trucks: *(\d{1,9})", comment, re.I):
        return int(match[1])
    capacity, rows = parts.keys.get("CAPACITY"), parts.sections.get(DEMANDS)
    load = number(capacity.text, capacity.number, "CAPACITY") if capacity else 0.0
    if (
        load <= 0
        or not rows
        or len(rows) != parts.dimension
        or any(len(row.text.split()) != 2 for row in rows)
    ):
        raise InputError(
            "it gives no vehicle count, nor a capacity and a demand for each node; give vehicles."
        )
    demand = math.fsum(number(row.text.split()[1], row.number, "a demand") for row in rows)
    return max(1, math.ceil(min(demand / load, 1e9)))
