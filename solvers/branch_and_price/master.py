"""The LP over the routes met so far, on HiGHS. Its bounds come from the duals, and hold for any duals.

Columns: each node's flight, its shortfall and its surplus, then the routes. Rows: each node is served
once, then the others. The depot's row is empty, and its shortfall serves the other rows.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from solvers.branch_and_price.question import Question
from solvers.branch_and_price.routes import Parities, Routes, as_table, stacked, totals, visits
from solvers.branch_and_price.rows import Row, Rows
from solvers.budget import now
from solvers.exact.scaling import SCALED_VALUE
from solvers.exact.tree import OutOfTime
from solvers.kernels.jit import Flags, Floats

DUAL, PRIMAL = 1, 4
NOISE = 1e-6
TRIAL_ITERATIONS = 150


class Unsolved(Exception):
    """HiGHS has failed on the LP, even from scratch."""


class Point(NamedTuple):
    """The LP's solution, with only the routes that it uses."""

    value: float
    flown: Floats
    routes: Routes
    shares: Floats
    missing: float
    duals: Floats


class Prices(NamedTuple):
    """Any plan costs at least `base`, and the reduced costs of its routes and flights."""

    base: float
    arcs: Floats
    parities: Parities
    flights: Floats

    def of(self, routes: Routes) -> Floats:
        return totals(routes, self.arcs, self.parities)


class Saved(NamedTuple):
    lp: Any
    basis: Any
    routes: Routes
    rows: tuple[Row, ...]
    penalty: float
    centre: Floats | None


class Master:
    def __init__(self, question: Question, deadline: float) -> None:
        self.question, self.deadline, self.nodes = question, deadline, question.day.nodes
        self.highs = highspy.Highs()
        options = {
            "output_flag": False,
            "presolve": "off",
            "threads": 1,
            "simplex_dual_edge_weight_strategy": 1,
        }
        for name, value in options.items():
            self.highs.setOptionValue(name, value)
        self.penalty = SCALED_VALUE * min(1.0, 10 / self.nodes)
        self.centre: Floats | None = None  # the customers' duals in a like LP
        self.fixed_cost = 0.0  # of the drones, which is part of every value
        self.clear()

    def clear(self) -> None:
        nodes = self.nodes
        self.routes, self.rows, self.method = as_table([]), Rows([], nodes), DUAL
        self.highs.clearModel()
        served = np.append(0.0, np.ones(nodes - 1))
        self.highs.addRows(nodes, served, served, *_sparse(np.zeros((nodes, 0))))
        self._add_columns(self.question.flight_costs, np.diag(served))
        self._add_columns(np.full(2 * nodes, self.penalty), np.vstack([np.diag(served), -np.diag(served)]))

    def save(self) -> Saved:
        return Saved(
            self.highs.getLp(), self.highs.getBasis(), self.routes, self.rows.each, self.penalty, self.centre
        )

    def restore(self, saved: Saved) -> None:
        self.highs.passModel(saved.lp)
        self.highs.setBasis(saved.basis)
        self.routes, self.rows, self.penalty = saved.routes, Rows(saved.rows, self.nodes), saved.penalty
        self.centre = saved.centre

    def add_routes(self, routes: Routes) -> None:
        matrix = np.hstack([visits(routes, self.nodes), self.rows.coefficients(routes)])
        self._add_columns(totals(routes, self.question.costs), matrix)
        self.routes, self.method = stacked(self.routes, routes), PRIMAL

    def add_rows(self, rows: Sequence[Row]) -> None:
        self._add_rows(Rows(rows, self.nodes))
        self.rows, self.method = Rows([*self.rows.each, *rows], self.nodes), DUAL

    def allow(self, flights: Flags, routes: Flags) -> None:
        """The others are held at 0, since deleting them would lose the basis."""
        upper = np.where(np.concatenate([flights, np.ones(2 * self.nodes, np.bool_), routes]), math.inf, 0.0)
        self.highs.changeColsBounds(
            len(upper), np.arange(len(upper), dtype=np.int32), np.zeros(len(upper)), upper
        )
        self.method = DUAL

    def box(self, width: float) -> None:
        """Hold the customers' duals this near the centre (Marsten et al., 1975), or within the penalty."""
        costs = np.full((2, self.nodes), self.penalty)
        if self.centre is not None and width < math.inf:
            costs[0, 1:] = self.centre[1:] + width
            costs[1, 1:] = -np.minimum(self.centre - width, self.question.flight_costs)[1:]
        columns = np.arange(self.nodes, 3 * self.nodes, dtype=np.int32)
        self.highs.changeColsCost(len(columns), columns, costs.ravel())

    def drop_routes(self, unwanted: Flags) -> None:
        basic = self._basic() - 3 * self.nodes
        unwanted = unwanted.copy()
        unwanted[basic[basic >= 0]] = False
        columns = np.flatnonzero(unwanted).astype(np.int32) + 3 * self.nodes
        self.highs.deleteCols(len(columns), columns)
        self.routes = self.routes[~unwanted]

    def drop_slack_cuts(self) -> None:
        slack = set((-1 - self._basic() - self.nodes).tolist())
        dropped = {index for index, row in enumerate(self.rows.each) if row.is_cut and index in slack}
        self.highs.deleteRows(len(dropped), np.array(sorted(dropped), np.int32) + self.nodes)
        self.rows = Rows(
            [row for index, row in enumerate(self.rows.each) if index not in dropped], self.nodes
        )

    def solve(self) -> Point:
        if not self._run(self.method):
            self.highs.clearSolver()
            if not self._run(DUAL):
                raise Unsolved
        solution = self.highs.getSolution()
        flown, missing, shares = np.split(np.array(solution.col_value), [self.nodes, 3 * self.nodes])
        used, value = shares > NOISE / 10, self.highs.getObjectiveValue() + self.fixed_cost
        return Point(
            value, flown, self.routes[used], shares[used], missing.sum(), np.array(solution.row_dual)
        )

    @property
    def pivots(self) -> int:
        return int(self.highs.getInfo().simplex_iteration_count)

    def try_rows(self, rows: Sequence[Row]) -> list[float]:
        """Roughly the LP's value with each of `rows` in turn, and no new routes."""
        basis, last, values = self.highs.getBasis(), np.array([self.highs.getNumRow()], np.int32), []
        for row in rows:
            self._add_rows(Rows([row], self.nodes))
            self._run(DUAL, TRIAL_ITERATIONS)
            values.append(self.highs.getObjectiveValue() + self.fixed_cost)
            self.highs.deleteRows(1, last)
            self.highs.setBasis(basis)
        return values

    def prices(self, duals: Floats) -> Prices:
        rows, served = self.rows, np.append(0.0, duals[1 : self.nodes])
        others = duals[self.nodes :]
        limits = np.where(others > 0, rows.lower, rows.upper)
        usable = np.isfinite(limits) & (np.abs(others) > 1e-9)
        others, sides = np.where(usable, others, 0.0), np.where(usable, limits, 0.0)
        rounding = 1e-7 + 1e-12 * (np.abs(served).sum() + np.abs(others) @ (1 + np.abs(sides)))
        return Prices(
            float(served.sum() + others @ sides - rounding),
            self.question.costs - np.add.outer(served / 2, served / 2) - rows.arc_duals(others),
            rows.penalised(others),
            self.question.flight_costs - served - others @ rows.flights,
        )

    def _run(self, method: int, iterations: int = 2**31 - 1) -> bool:
        if (left := self.deadline - now()) <= 0:
            raise OutOfTime
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + left)
        self.highs.setOptionValue("simplex_strategy", method)
        self.highs.setOptionValue("simplex_iteration_limit", iterations)
        self.highs.run()
        if self.highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            raise OutOfTime
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _basic(self) -> Any:
        """A column's index, or -1 less a row's."""
        return np.array(self.highs.getBasicVariables()[1], np.int64)

    def _add_columns(self, costs: Floats, matrix: Floats) -> None:
        self.highs.addCols(
            len(costs), costs, np.zeros(len(costs)), np.full(len(costs), math.inf), *_sparse(matrix)
        )

    def _add_rows(self, rows: Rows) -> None:
        stand_ins = np.zeros((len(rows.each), 2 * self.nodes))
        stand_ins[:, 0] = np.maximum(rows.lower, 0.0)
        matrix = np.hstack([rows.flights, stand_ins, rows.coefficients(self.routes).T])
        self.highs.addRows(len(matrix), rows.lower, rows.upper, *_sparse(matrix))


def _sparse(matrix: Floats) -> tuple[int, Any, Any, Floats]:
    lines, places = np.nonzero(matrix)
    starts = np.searchsorted(lines, np.arange(len(matrix)))
    return len(lines), starts.astype(np.int32), places.astype(np.int32), matrix[lines, places]
