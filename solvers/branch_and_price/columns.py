"""Column generation at one node, and what its reduced costs then rule out."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import chain, repeat

import numpy as np

from solvers.branch_and_price.master import NOISE, Master, Point, Prices
from solvers.branch_and_price.node import Node
from solvers.branch_and_price.pricing import EFFORTS, EXACT, Pricer, TooManyLabels
from solvers.branch_and_price.routes import Routes, totals
from solvers.kernels.jit import Flags

SMOOTHING = 0.65  # pricing first tries a running mean of the duals (Neame, 1999)
FAIR_SHARE = 0.3
MOST_PROMISE = (1000, 50)  # by heuristic: the most that the next effort is expected to gain, over all trucks
SETTLED = 0.05  # the share of the gap that further routes may leave unclosed
FIRST_WIDTH, WIDENING, BOXES = 0.15, 1.6, 8  # the width is a share of the mean dual
MOST_PENALTY = 1e9
MOST_COLUMNS, KEPT_COLUMNS = 1500, 600
FROM_THE_POOL = 200
FIXING_PROGRESS, LISTING_PROGRESS = 0.8, 0.7  # the share of the gap that may be left for another try
FEWEST_PATHS, MOST_PATHS, LABELS_PER_PATH = 30_000, 600_000, 8


class Columns:
    def __init__(self, master: Master, pricer: Pricer, node: Node) -> None:
        self.master, self.pricer, self.node, self.question = master, pricer, node, master.question
        self.last: tuple[Prices, float] | None = None  # of the last exact pricing, with its bound
        self.labels = 0  # that it took
        master.fixed_cost = node.drones[0] * self.question.drone_cost
        self.restrict()

    @property
    def gap(self) -> float:
        """Negative once the node holds no plan that answers the question."""
        return self.question.ceiling - self.node.bound

    def restrict(self) -> None:
        """Bring the LP and the pricing in line with the node, the limits and the neighbourhoods."""
        node, routes = self.node, self.master.routes
        node.arcs, node.may_fly = node.arcs & self.question.arcs(), node.may_fly & self.question.may_fly()
        if node.pool is None:
            self.pricer.use(node.arcs)
        else:
            node.pool = node.pool[self._fit(node.pool)]
        self.master.allow(node.may_fly, self._allowed(routes))

    def generate(self, useless: float = -math.inf) -> Point:
        """Add routes until they can add little to the bound, or until it closes the node.

        Only exact pricing raises the bound. It is not worth having if the LP's value falls to `useless`.
        """
        master, widths = self.master, []
        if master.centre is not None and self.node.pool is None:
            width = FIRST_WIDTH * float(np.abs(master.centre).mean())
            widths = [width * WIDENING**step for step in range(BOXES)]
        self.promises = [math.inf] * len(EFFORTS)
        for width in chain(widths, repeat(math.inf)):
            master.box(width)
            point = self._converge(useless, boxed=width < math.inf)
            if self.gap < 0:
                break
            master.centre = point.duals[: master.nodes]
            if point.missing < NOISE or master.penalty > MOST_PENALTY:
                break
            master.penalty *= 5 if width == math.inf else 1
        # Without the box, the solution is to stay optimal.
        master.penalty = max(master.penalty, float(np.abs(point.duals[: master.nodes]).max()))
        master.box(math.inf)
        return point

    def _converge(self, useless: float, boxed: bool) -> Point:
        master, stalled = self.master, False
        point, self.last = master.solve(), None
        mean = point.duals
        while point.value > useless or point.missing > NOISE:
            prices, routes = master.prices(point.duals), master.routes[:0]
            mean = SMOOTHING * mean + (1 - SMOOTHING) * point.duals
            # A box that holds the duals back is to be moved anyway, unless this one closes the node.
            roughly = boxed and point.missing > NOISE and point.value < self.question.ceiling
            if not stalled and self.node.pool is None:
                routes = self._price(master.prices(mean), roughly)
            if not self._is_settled(point) and not (prices.of(routes) < -NOISE).any():
                if roughly:
                    break
                mean = point.duals
                routes = self._price_exactly(prices) if stalled else self._price(prices, roughly)
            if stalled or not len(routes) or self._is_settled(point):
                break
            self.tidy(prices, MOST_COLUMNS)
            master.add_routes(routes)
            # Routes that are cheap only within HiGHS's tolerance would be found for ever.
            point, stalled = master.solve(), not master.pivots
        return point

    def tidy(self, prices: Prices, most: int = KEPT_COLUMNS) -> None:
        """If the LP has more routes than `most`, keep only the most promising."""
        routes, kept = self.master.routes, KEPT_COLUMNS
        if len(routes) > most:
            costs = np.where(self._allowed(routes), prices.of(routes), np.inf)
            self.master.drop_routes((costs > np.partition(costs, kept)[kept]) | (costs == np.inf))

    def reduce(self) -> bool:
        """Rule out what the last exact prices allow. Whether the routes have now been enumerated."""
        if self.last is None:
            return False
        node, (prices, bound) = self.node, self.last
        gap = self.question.ceiling - bound + NOISE
        node.may_fly = node.may_fly & (prices.flights <= gap)
        if node.pool is not None:
            node.pool = node.pool[prices.of(node.pool) <= gap]
            self.master.drop_routes(prices.of(self.master.routes) > gap)
        elif gap < FIXING_PROGRESS * node.fixed_at:
            node.fixed_at = gap
            with suppress(TooManyLabels):
                node.arcs = node.arcs & self.pricer.useful_arcs(gap)
                self.restrict()
                return self._enumerate(prices, gap)
        return False

    def _enumerate(self, prices: Prices, gap: float) -> bool:
        node, master = self.node, self.master
        # A try that fails should cost less than the pricing since the last one.
        paths = min(MOST_PATHS, max(FEWEST_PATHS, self.pricer.work // LABELS_PER_PATH))
        if gap > LISTING_PROGRESS * node.listed_at or self.pricer.label_count > paths:
            return False
        self.pricer.work, node.pool = 0, self.pricer.all_routes(gap, master.rows.marks(), paths)
        if node.pool is None:
            node.listed_at = gap if paths == MOST_PATHS else node.listed_at
            return False
        # Without labels, memory costs nothing.
        rows = [replace(row, memory=None) for row in master.rows.each]
        master.clear()
        master.add_rows(rows)
        master.add_routes(node.pool[np.argsort(prices.of(node.pool), kind="stable")[:MOST_COLUMNS]])
        self.restrict()
        return True

    def _is_settled(self, point: Point) -> bool:
        """Whether the node is closed, or the last prices have shown that its LP can fall only a little."""
        room = SETTLED * (self.question.ceiling - point.value)
        return self.gap < 0 or (self.last is not None and point.value - self.last[1] < room)

    def _price(self, prices: Prices, roughly: bool) -> Routes:
        """With the least effort whose routes gain a fair share of what the next one's last did."""
        self.last, promises = None, self.promises
        for level, effort in enumerate(() if self.node.pool is not None else EFFORTS[:-1]):
            with suppress(TooManyLabels):
                routes, least = self.pricer.price(prices, effort)
                promises[level] = -least
                fair = FAIR_SHARE * min(promises[level + 1], MOST_PROMISE[level] / self.question.day.trucks)
                if -least > max(NOISE, fair):
                    return routes
        if roughly:
            return self.master.routes[:0]
        routes = self._price_exactly(prices)
        promises[-1] = -float(prices.of(routes).min(initial=0.0))
        return routes

    def _price_exactly(self, prices: Prices) -> Routes:
        node, day, self.last = self.node, self.question.day, None
        if node.pool is None:
            try:
                routes, least = self.pricer.price(prices, EXACT)
            except TooManyLabels:
                return self.master.routes[:0]
            self.labels = self.pricer.label_count
            routes = routes[prices.of(routes) < -NOISE]
        else:
            costs = prices.of(node.pool)
            cheap, least = np.flatnonzero(costs < -NOISE), float(costs.min(initial=0.0))
            routes = node.pool[cheap[np.argsort(costs[cheap], kind="stable")[:FROM_THE_POOL]]]
        flights = float(np.minimum(prices.flights[node.may_fly], 0.0).sum())
        bound = prices.base + day.trucks * least + flights + self.master.fixed_cost
        node.bound, self.last = max(node.bound, bound), (prices, bound)
        return routes

    def _fit(self, routes: Routes) -> Flags:
        return totals(routes, np.where(self.node.arcs, self.question.day.times, np.inf)) <= min(
            self.question.tour_limit, 1e300
        )

    def _allowed(self, routes: Routes) -> Flags:
        return self._fit(routes) & self.pricer.neighbourhoods.allow(routes)
