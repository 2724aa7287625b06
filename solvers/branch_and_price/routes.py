"""Routes as the rows of a table: the depot, the stops, and the depot again to the end of the row."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from solvers.kernels.jit import Floats, Longs, inline_kernel, kernel

Routes = NDArray[np.int16]
WORD = 60  # bits used of each whole number, clear of its sign


class Parities(NamedTuple):
    """Subset rows as bits. A route's bit is set while it has met an odd number of the row's members."""

    members: Longs  # by node and word
    keeps: Longs  # by arc and word: the rows whose memory holds the arc
    penalties: Floats  # by row, for each second member met


def no_parities(nodes: int) -> Parities:
    return Parities(np.zeros((nodes, 0), np.int64), np.zeros((nodes, nodes, 0), np.int64), np.zeros(0))


def as_table(tours: Sequence[Sequence[int]]) -> Routes:
    table = np.zeros((len(tours), 2 + max(map(len, tours), default=0)), np.int16)
    for row, tour in zip(table, tours, strict=True):
        row[1 : len(tour) + 1] = tour
    return table


def as_tours(routes: Routes) -> list[list[int]]:
    return [row[1 : row.index(0, 1)] for row in routes.tolist()]


def stacked(*tables: Routes) -> Routes:
    width = 2 + max(int(table.any(axis=0).sum()) for table in tables)
    whole, done = np.zeros((sum(map(len, tables)), width), np.int16), 0
    for table in tables:
        whole[done : done + len(table), : table.shape[1]] = table[:, :width]
        done += len(table)
    return whole


def visits(routes: Routes, nodes: int) -> Longs:
    """How often each route serves each customer. The depot's column is 0."""
    places = routes + nodes * np.arange(len(routes))[:, None]
    counts = np.bincount(places.ravel(), minlength=len(routes) * nodes).reshape(-1, nodes)
    counts[:, 0] = 0
    return counts


def totals(routes: Routes, matrix: Floats, parities: Parities | None = None) -> Floats:
    """The sum of `matrix` along each route, and of the penalties that it meets."""
    sums, parities = np.empty(len(routes)), parities or no_parities(len(matrix))
    _add_up(routes, np.array(matrix, np.float64, order="C"), parities, sums)
    return sums


def pairs_met(routes: Routes, parities: Parities) -> Floats:
    """Each route's coefficient in each subset row."""
    counts = np.zeros((len(routes), len(parities.penalties)))
    _count_pairs(routes, parities, counts)
    return counts


@inline_kernel
def penalty(penalties: Floats, word: int, bits: int) -> float:
    total = 0.0
    while bits:
        total += penalties[word * WORD + trailing_zeros(bits)]
        bits &= bits - 1
    return total


@kernel
def _add_up(routes: Routes, matrix: Floats, parities: Parities, sums: Floats) -> None:
    for route in range(len(routes)):
        total, arcs = 0.0, 0
        while arcs == 0 or routes[route, arcs]:
            total += matrix[routes[route, arcs], routes[route, arcs + 1]]
            arcs += 1
        for word in range(parities.members.shape[1]):
            state = 0
            for place in range(1, arcs):
                tail, head = routes[route, place - 1], routes[route, place]
                state &= parities.keeps[tail, head, word]
                total += penalty(parities.penalties, word, state & parities.members[head, word])
                state ^= parities.members[head, word]
        sums[route] = total


@kernel
def _count_pairs(routes: Routes, parities: Parities, counts: Floats) -> None:
    for route in range(len(routes)):
        for word in range(parities.members.shape[1]):
            state = 0
            for place in range(1, routes.shape[1]):
                tail, head = routes[route, place - 1], routes[route, place]
                state &= parities.keeps[tail, head, word]
                met = state & parities.members[head, word]
                while met:
                    counts[route, word * WORD + trailing_zeros(met)] += 1
                    met &= met - 1
                state ^= parities.members[head, word]
