"""Split a node in two: by who serves a customer, by the trucks that enter a region, or by an edge."""

import math
from dataclasses import replace

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from solvers.branch_and_price.cuts import edge_flows
from solvers.branch_and_price.master import Master, Point
from solvers.branch_and_price.routes import visits
from solvers.branch_and_price.rows import Row, border, only
from solvers.kernels.jit import Flags, Floats

Branch = tuple[Row, Row]

FRACTION, TRUCK_FRACTION = 1e-5, 0.05
FLIGHTS, REGIONS, EDGES = 6, 4, 3  # candidates of each kind


def regions(costs: Floats) -> Flags:
    """Clusters of customers at every size, the largest first. That one, of everyone, counts the trucks."""
    clusters = list(np.eye(len(costs), dtype=np.bool_)[1:])
    if len(clusters) < 2:
        return np.array(clusters)
    for first, second, *_ in linkage(squareform((costs + costs.T)[1:, 1:], checks=False), "average").tolist():
        clusters.append(clusters[int(first)] | clusters[int(second)])
    return np.array(clusters[: len(costs) - 2 : -1])


def candidates(point: Point, clusters: Flags, enumerated: bool) -> list[Branch]:
    """None if the solution is whole."""
    nodes, flows = len(point.flown), edge_flows(point)
    branches = [
        (
            Row(upper=0, flights=only(nodes, node).astype(np.float64)),
            Row(upper=0, sides=border(only(nodes, node))),
        )
        for node in _most_fractional(point.flown, FLIGHTS)
    ]
    entries = ((clusters @ flows) * ~clusters).sum(axis=1) / 2
    for index in _most_fractional(entries, REGIONS, np.linspace(2, 1, len(entries))):
        branches.append(_either_side(Row(sides=border(clusters[index])), entries[index], 2))
    if enumerated:
        served = visits(point.routes, nodes)
        together = np.triu((served.T * point.shares) @ served, 1)
        for place in _most_fractional(together.ravel(), EDGES):
            branches.append(_either_side(Row(members=divmod(place, nodes)), together.flat[place], 1))
    if not enumerated or not branches:
        for place in _most_fractional(np.triu(flows).ravel(), EDGES):
            tail, head = divmod(place, nodes)
            branches.append(
                _either_side(Row(sides=(only(nodes, tail), only(nodes, head))), flows[tail, head], 1)
            )
    return branches


def by_trucks(point: Point) -> Branch | None:
    """A fraction of a truck leaves a gap in the cost that cuts are slow to close."""
    trucks = float(point.shares.sum())
    if abs(trucks - round(trucks)) < TRUCK_FRACTION:
        return None
    return _either_side(Row(sides=border(only(len(point.flown), 0))), trucks, 2)


def strongest(master: Master, point: Point, branches: list[Branch]) -> Branch:
    """The one whose two sides raise the LP most, as far as the routes at hand show. The first of equals."""
    values = np.array(master.try_rows([row for branch in branches for row in branch])).reshape(-1, 2)
    return branches[int(np.maximum(values - point.value, 1e-4).prod(axis=1).argmax())]


def _most_fractional(values: Floats, count: int, weights: Floats | float = 1.0) -> list[int]:
    distances = np.abs(values - np.round(values))
    places = np.flatnonzero(distances > FRACTION)
    return places[np.argsort(-(distances * weights)[places], kind="stable")[:count]].tolist()


def _either_side(row: Row, value: float, unit: int) -> Branch:
    return replace(row, upper=unit * math.floor(value)), replace(row, lower=unit * math.ceil(value))
