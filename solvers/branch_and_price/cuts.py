"""Rows that hold for every plan, and that the LP's solution breaks."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from solvers.branch_and_price.master import Point
from solvers.branch_and_price.routes import as_tours, visits
from solvers.branch_and_price.rows import Row, border, only
from solvers.exact.flights import FlightLimit
from solvers.exact.separation import fractional_subtours
from solvers.kernels.jit import Floats, Longs

VIOLATION = 0.05
TRIPLES_PER_CUSTOMER = 3


def edge_flows(point: Point) -> Floats:
    """How often each edge is driven, in either direction. The matrix is symmetric."""
    flows, routes = np.zeros((len(point.flown),) * 2), point.routes
    np.add.at(flows, (routes[:, :-1], routes[:, 1:]), point.shares[:, None])
    flows[0, 0] = 0.0
    return flows + flows.T


def subtour_cuts(point: Point) -> list[Row]:
    """Only routes that serve a customer twice can break these."""
    flows, nodes = np.triu(edge_flows(point)), len(point.flown)
    tails, heads = (ends.astype(np.int32) for ends in np.nonzero(flows))
    return [
        Row(
            lower=2,
            sides=border(each.members),
            flights=np.where(only(nodes, each.anchor), 2.0, 0.0),
            is_cut=True,
        )
        for each in fractional_subtours(tails, heads, flows[tails, heads], 1 - point.flown, VIOLATION)
    ]


def flight_cuts(point: Point, limits: Iterable[FlightLimit]) -> list[Row]:
    nodes = np.arange(len(point.flown))
    return [
        Row(upper=most, flights=np.isin(nodes, customers).astype(np.float64), is_cut=True)
        for customers, most in limits
        if point.flown[customers].sum() > most + VIOLATION
    ]


def subset_cuts(point: Point, most: int, limited: bool) -> list[Row]:
    """Of three customers, at most one route serves two. The most broken, spread over the customers."""
    nodes, tours = len(point.flown), as_tours(point.routes)
    cuts: list[Row] = []
    counts = visits(point.routes, nodes)
    used: Counter[int] = Counter()
    for triple in _broken_triples(np.minimum(counts, 1).astype(np.float64), point.shares):
        if len(cuts) < most and all(used[member] < TRIPLES_PER_CUSTOMER for member in triple):
            used.update(triple)
            twice = [tours[index] for index in np.flatnonzero(counts[:, triple].sum(axis=1) > 1)]
            memory = _memory(triple, twice, nodes) if limited else None
            cuts.append(Row(upper=1, members=tuple(triple), memory=memory, is_cut=True))
    return cuts


def _broken_triples(served: Floats, shares: Floats) -> list[list[int]]:
    pairs, triples, excesses = (served.T * shares) @ served, [], []
    for first in range(1, len(pairs)):
        # In a broken triple each customer shares a route with each other, or else two pairs would do.
        others = np.flatnonzero(pairs[first, first + 1 :] > 0) + first + 1
        routes = np.flatnonzero(served[:, first])
        part, with_first = served[np.ix_(routes, others)], pairs[first, others]
        excess = np.add.outer(with_first, with_first) + pairs[np.ix_(others, others)]
        excess -= 2 * (part.T * shares[routes]) @ part + 1
        seconds, thirds = np.nonzero(np.triu(excess > VIOLATION, 1))
        triples.append(np.stack([np.full(len(seconds), first), others[seconds], others[thirds]], axis=1))
        excesses.append(excess[seconds, thirds])
    order = np.argsort(-np.concatenate(excesses), kind="stable")
    return np.concatenate(triples)[order[:20_000]].tolist()


def _memory(members: list[int], tours: list[list[int]], nodes: int) -> Longs:
    """The arcs among the fewest customers with which each of these tours still counts."""
    customers = set(members)
    for tour in tours:
        places = [place for place, customer in enumerate(tour) if customer in members]
        start, end = min(pairwise(places), key=lambda span: span[1] - span[0])
        customers.update(tour[start:end])
    among = np.array(sorted(customers))
    return np.add.outer(among * nodes, among).ravel()
