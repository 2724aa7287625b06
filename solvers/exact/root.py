"""Solve the relaxation with the trucks pooled and the drones pooled, and drop what it rules out.

The LP holds only the edges that pricing asks for. Its duals give a bound that is valid whatever their
accuracy, and show for most edges that no solution under the cutoff uses them.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from solvers.bounding.graphs import depot_distances
from solvers.budget import now
from solvers.exact.incumbent import Incumbent
from solvers.exact.scaling import SCALED_VALUE, coefficients
from solvers.exact.separation import Subtour, fractional_subtours, overused_edges
from solvers.kernels.jit import Flags, Floats, Ints

FIRST_NEIGHBOURS = 5
VIOLATION = 1e-3
SAFETY = 1e-7  # in scaled time

Entries = list[tuple[int, float]]


class Core(NamedTuple):
    """All that a solution under the cutoff can use, and the cuts that the LP needed."""

    tails: Ints
    heads: Ints
    may_drive: Flags
    may_fly: Flags
    subtours: list[Subtour]


class RootRelaxation:
    """Rows: each node's degree, its arcs out less in, the trucks, their limit, the drones, then the cuts.

    Columns: each node's visits, the mean tour, the makespan, each node's missing degree, then the edges.
    """

    def __init__(self, incumbent: Incumbent) -> None:
        self.problem = problem = incumbent.problem
        self.nodes = nodes = len(problem.times)
        self.scale = incumbent.scale
        self.cutoff = incumbent.cutoff * self.scale
        self.times = coefficients(problem.times, self.scale)
        self.scaled_bound = 0.0

        out, home = depot_distances(problem.times, problem.symmetric)
        self.usable = out[:, None] + problem.times + home <= incumbent.longest_tour * (1 + 1e-12)
        np.fill_diagonal(self.usable, False)
        self.usable = np.triu(self.usable) if problem.symmetric else self.usable
        self.may_fly = problem.eligible & (problem.drone_times <= incumbent.longest_flying)
        self.may_fly[0] = False
        self.may_drive = np.ones(nodes, np.bool_)
        self.flights = np.where(self.may_fly, coefficients(problem.drone_times, self.scale), 0.0)
        self.lower = np.array([not self.may_fly[1:].all(), *~self.may_fly[1:], 0, 0], np.float64)
        longest = incumbent.longest_tour * self.scale
        self.upper = np.array([problem.trucks, *[1] * (nodes - 1), longest, SCALED_VALUE], np.float64)

        self.subtours: list[Subtour] = []
        self.tight: list[Subtour] = []
        self.sides, self.weights = np.zeros((0, nodes), np.bool_), np.zeros((0, nodes))
        self.tails = self.heads = np.zeros(0, np.int32)
        self.lp = self._lp_without_edges()
        self._add_edges(self._first_edges(incumbent))

    @property
    def bound(self) -> float:
        """No solution under the cutoff ends earlier."""
        return self.scaled_bound / self.scale

    def solve(self, deadline: float) -> Core:
        """Cut and price until neither helps."""
        nodes = self.nodes
        while now() < deadline and self.scaled_bound < self.cutoff:
            self.lp.setRealParam(SCIP_LPPARAM.LPTILIM, min(1e9, max(1e-3, deadline - now())))
            if not self._solves():
                break
            wanted = self._price(np.array(self.lp.getDual()))
            visits, _, missing, edges = np.split(
                np.array(self.lp.getPrimal()), [nodes, nodes + 2, 2 * nodes + 2]
            )
            point = (self.tails, self.heads, edges, visits, VIOLATION)
            subtours = overused_edges(*point) + fractional_subtours(*point) if missing.sum() < 1e-6 else []
            if not subtours and not wanted.any():
                break
            self._add_edges(wanted)
            self._add_cuts(subtours)
        tails, heads = np.nonzero(self.usable & self.may_drive & self.may_drive[:, None])
        return Core(tails.astype(np.int32), heads.astype(np.int32), self.may_drive, self.may_fly, self.tight)

    def _solves(self) -> bool:
        try:
            self.lp.solve()
        except Exception:  # PySCIPOpt has no class for the LP solver's numerical troubles.
            return False
        return bool(self.lp.isOptimal())

    def _lp_without_edges(self) -> LP:
        lp, nodes = LP(), self.nodes
        trucks, limit, drones = range(2 * nodes, 2 * nodes + 3)
        flying = float(self.flights.sum())
        lp.addRows([[]] * (drones + 1), [0.0] * trucks + [-lp.infinity()] * 3, [0.0] * drones + [-flying])
        columns = [[(node, -2.0), (drones, -flight)] for node, flight in enumerate(self.flights.tolist())]
        columns.append([(trucks, -self.problem.trucks), (limit, 1.0)])
        columns.append([(limit, -1.0), (drones, -self.problem.drones)])
        columns = [[entry for entry in column if entry[1]] for column in columns]
        lp.addCols(columns, [0.0] * (nodes + 1) + [1.0], self.lower.tolist(), self.upper.tolist())
        lp.addCols([[(node, 1.0)] for node in range(nodes)], [SCALED_VALUE] * nodes)
        return lp

    def _first_edges(self, incumbent: Incumbent) -> Flags:
        chosen = np.zeros_like(self.usable)
        nearest = np.argsort(self.times, axis=1, kind="stable")[:, : FIRST_NEIGHBOURS + 1]
        np.put_along_axis(chosen, nearest, True, axis=1)
        for tour in incumbent.solution.trucks:
            for edge in pairwise([0, *tour, 0]):
                chosen[edge] = True
        return (chosen | chosen.T) & self.usable

    def _add_edges(self, chosen: Flags) -> None:
        tails, heads = (ends.astype(np.int32) for ends in np.nonzero(chosen))
        nodes, columns, most = self.nodes, [], []
        for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
            column: Entries = [(tail, 1.0), (head, 1.0)]
            column += [] if self.problem.symmetric else [(nodes + tail, 1.0), (nodes + head, -1.0)]
            column += [(2 * nodes, self.times[tail, head])] if self.times[tail, head] else []
            cuts = np.flatnonzero(self.sides[:, tail] & self.sides[:, head]) + 2 * nodes + 3
            columns.append(column + [(row, 1.0) for row in cuts.tolist()])
            most.append(2.0 if self.problem.symmetric and tail == 0 else 1.0)
        if columns:
            self.lp.addCols(columns, ubs=most)
            self.tails, self.heads = np.append(self.tails, tails), np.append(self.heads, heads)

    def _add_cuts(self, subtours: list[Subtour]) -> None:
        if not subtours:
            return
        sides, weights = [cut.smaller_side() for cut in subtours], [cut.visit_weights() for cut in subtours]
        rows: list[Entries] = []
        for side, weight in zip(sides, weights, strict=True):
            edges = np.flatnonzero(side[self.tails] & side[self.heads]) + 2 * self.nodes + 2
            visits = [(node, weight[node]) for node in np.flatnonzero(weight).tolist()]
            rows.append(visits + [(column, 1.0) for column in edges.tolist()])
        self.lp.addRows(rows, [-self.lp.infinity()] * len(rows), [0.0] * len(rows))
        self.sides, self.weights = np.vstack([self.sides, *sides]), np.vstack([self.weights, *weights])
        self.subtours += subtours

    def _reduced_costs(self, duals: Floats) -> tuple[Floats, Floats, float]:
        """Those of the edges and of the first columns, and the duals' product with the right-hand sides."""
        nodes, problem = self.nodes, self.problem
        degree, balance = duals[:nodes], duals[nodes : 2 * nodes] * (not problem.symmetric)
        trucks, limit, drones = np.minimum(duals[2 * nodes : 2 * nodes + 3], 0.0)
        tight = np.flatnonzero(duals[2 * nodes + 3 :] < 0)
        cuts, sides = duals[2 * nodes + 3 :][tight], self.sides[tight].astype(np.float64)
        self.tight = [self.subtours[index] for index in tight]
        edges = (
            -trucks * self.times - (degree + balance)[:, None] - (degree - balance) - (sides.T * cuts) @ sides
        )
        visits = 2 * degree + drones * self.flights - cuts @ self.weights[tight]
        others = [trucks * problem.trucks - limit, 1 + limit + drones * problem.drones]
        return edges, np.append(visits, others), float(-drones * self.flights.sum())

    def _price(self, duals: Floats) -> Flags:
        """Raise the bound, drop what it rules out, and return the edges that would lower the LP's value."""
        edges, columns, bound = self._reduced_costs(duals)
        gains = np.where(self.usable, np.minimum(edges, 0.0), 0.0)
        bound += gains.sum() + gains[0].sum() * self.problem.symmetric
        bound += np.minimum(columns * self.lower, columns * self.upper).sum() - SAFETY
        self.scaled_bound = max(self.scaled_bound, float(bound))

        room, visits = self.cutoff - bound, columns[: self.nodes]
        visiting = np.where(self.lower[: self.nodes] == 0, np.maximum(visits, 0.0), 0.0)
        self.usable &= np.maximum(edges, 0.0) + visiting + visiting[:, None] <= room
        self.may_drive &= visiting <= room
        self.may_fly &= -visits <= room

        gains[self.tails, self.heads] = 0.0
        wanted = np.zeros_like(self.usable)
        wanted[np.arange(self.nodes), gains.argmin(axis=1)] = True
        return wanted & self.usable & (gains < -SAFETY * 10)
