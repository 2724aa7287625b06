"""The master's rows, beside those that serve each customer once: limits, cuts and branching decisions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solvers.branch_and_price.routes import WORD, Parities, Routes, pairs_met
from solvers.kernels.jit import Flags, Floats, Longs


@dataclass(frozen=True, eq=False, kw_only=True)
class Row:
    """Counts the arcs between two `sides`, in either direction, and weighs the `flights`.

    Or, with `members`, it is a subset row (Jepsen et al., 2008), which counts every second visit to them.
    With a `memory` of arcs it forgets an odd visit on any other arc (Pecin et al., 2017).
    """

    lower: float = -math.inf
    upper: float = math.inf
    sides: tuple[Flags, Flags] | None = None
    flights: Floats | None = None
    members: tuple[int, ...] = ()
    memory: Longs | None = None  # places in the flattened matrix, with each arc's reverse
    is_cut: bool = False  # it holds for every plan, so it may be dropped

    def arcs(self) -> Flags:
        assert self.sides
        one_way = np.outer(*self.sides)
        return one_way | one_way.T


def only(nodes: int, node: int) -> Flags:
    return np.arange(nodes) == node


def border(inside: Flags) -> tuple[Flags, Flags]:
    return inside, ~inside


class Rows:
    """Rows in the form that gives many routes' coefficients, or all arcs' duals, at once."""

    def __init__(self, rows: Sequence[Row], nodes: int) -> None:
        self.each = tuple(rows)
        self.lower, self.upper = np.array([(row.lower, row.upper) for row in rows]).reshape(-1, 2).T.copy()
        self.flights = np.zeros((len(rows), nodes))
        for index, row in enumerate(rows):
            if row.flights is not None:
                self.flights[index] = row.flights
        self.on_arcs = [index for index, row in enumerate(rows) if row.sides]
        sides = np.array([row.sides for row in rows if row.sides], np.bool_).reshape(-1, 2, nodes)
        self.near, self.far = sides[:, 0], sides[:, 1]
        self.on_subsets = [index for index, row in enumerate(rows) if row.members]
        self.parities = _parities([row for row in rows if row.members], nodes)

    def coefficients(self, routes: Routes) -> Floats:
        """By route and row."""
        matrix = np.zeros((len(routes), len(self.each)))
        near, far = self.near.T[routes], self.far.T[routes]
        matrix[:, self.on_arcs] = (near[:, :-1] & far[:, 1:] | far[:, :-1] & near[:, 1:]).sum(axis=1)
        matrix[:, self.on_subsets] = pairs_met(routes, self.parities)
        return matrix

    def arc_duals(self, duals: Floats) -> Floats:
        one_way = (self.near.T * duals[self.on_arcs]) @ self.far
        return one_way + one_way.T

    def penalised(self, duals: Floats) -> Parities:
        """Without the subset rows whose dual is 0, which would only keep labels apart."""
        penalties = -duals[self.on_subsets]
        active = np.zeros(self.parities.members.shape[1], np.int64)
        words, bits = np.divmod(np.flatnonzero(penalties), WORD)
        np.bitwise_or.at(active, words, 1 << bits)
        return Parities(self.parities.members & active, self.parities.keeps, penalties)

    def marks(self) -> Longs:
        """Numbers on the arcs, whose sum along a route is a hash of its coefficients in the decisions."""
        decides = [not row.is_cut for row in self.each]
        numbers = np.random.default_rng(0).integers(1, 1 << 44, len(decides)).astype(np.float64)
        return self.arc_duals(np.where(decides, numbers, 0.0)).astype(np.int64)


def _parities(rows: Sequence[Row], nodes: int) -> Parities:
    words = -(-len(rows) // WORD)
    members, keeps = np.zeros((nodes, words), np.int64), np.zeros((nodes * nodes, words), np.int64)
    everywhere = np.zeros(words, np.int64)
    for index, row in enumerate(rows):
        word, bit = index // WORD, 1 << index % WORD
        for member in row.members:
            members[member, word] |= bit
        if row.memory is None:
            everywhere[word] |= bit
        else:
            keeps[row.memory, word] |= bit
    keeps |= everywhere
    return Parities(members, keeps.reshape(nodes, nodes, words), np.zeros(len(rows)))
