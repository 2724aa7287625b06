"""Find routes of negative reduced cost, and rule out the arcs and routes whose reduced cost is too high."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from solvers.branch_and_price.enumeration import closed_routes, grow, new_paths, path_bytes
from solvers.branch_and_price.joining import Joins, join, joined_routes, new_joins
from solvers.branch_and_price.labelling import Sweep, extend
from solvers.branch_and_price.labels import (
    CYCLING,
    DONE,
    PAUSED,
    SLOTS,
    Graph,
    Labels,
    label_bytes,
    new_labels,
)
from solvers.branch_and_price.master import Prices
from solvers.branch_and_price.neighbourhoods import Neighbourhoods
from solvers.branch_and_price.question import Question
from solvers.branch_and_price.routes import Routes
from solvers.budget import Clock, now
from solvers.exact.tree import OutOfTime
from solvers.kernels.jit import Flags, Floats, Ints, Longs

NEAREST = 14
ROUTES_AT_ONCE, ROUTES_PER_NODE = 100, 3
FIRST_ROOM = 256
FIXING_GROWTH = 8  # how many times the labels of pricing the search for useless arcs may take


class Effort(NamedTuple):
    sparse: bool
    thorough: bool
    width: int


EXACT = Effort(False, True, 2**31)
EFFORTS = (Effort(True, False, 2), Effort(True, True, 2), EXACT)


class TooManyLabels(Exception):
    """They do not fit in the room that they were given."""


class Pricer:
    """Labels to half of the limit from both ends (Righini and Salani, 2006). With symmetry, one will do."""

    def __init__(
        self, question: Question, neighbourhoods: Neighbourhoods, clock: Clock, memory: float
    ) -> None:
        self.question, self.neighbourhoods, self.clock, self.memory = question, neighbourhoods, clock, memory
        self.nodes, self.symmetric = question.day.nodes, question.day.symmetric
        self.room, self.counts_stops = FIRST_ROOM, False
        self.work = 0  # labels made in pricing
        self.graphs: list[Graph] = []
        self.labels: list[Labels] = []

    def use(self, arcs: Flags) -> None:
        """Search only these arcs from now on."""
        self.resources, day = self.question.resources(), self.question.day
        lengths = np.where(arcs, day.costs, np.inf)
        near = np.zeros_like(arcs)
        np.put_along_axis(near, np.argsort(lengths, axis=1, kind="stable")[:, :NEAREST], True, axis=1)
        near[0] = True
        times = self.resources[0][0]
        self.tails = {
            sparse: [_by_head(chosen, times), _by_head(chosen.T, times.T)]
            for sparse, chosen in ((False, arcs), (True, arcs & (near | near.T)))
        }

    @property
    def label_count(self) -> int:
        return sum(int(labels.counts.sum()) for labels in self.labels)

    def price(self, prices: Prices, effort: Effort) -> tuple[Routes, float]:
        """Some of the cheapest routes under 0. If `effort` is exact, none is cheaper than the number."""
        self.graphs = [self._graph(prices, effort, way) for way in range(1 if self.symmetric else 2)]
        middle, anything = self.graphs[0].limit / 2, np.full((self.nodes, SLOTS + 1), np.inf)
        self.labels = []
        self.labels = [
            self._label(graph, middle * (1 + 1e-12), anything, effort, math.inf) for graph in self.graphs
        ]
        self.work += self.label_count
        joins = self._join(0.0, middle, -math.inf)
        costs = joins.costs
        best = (
            np.argsort(costs, axis=1, kind="stable")[:, :ROUTES_PER_NODE]
            + self.nodes * np.arange(self.nodes)[:, None]
        )
        best = best[costs.flat[best] < 0]
        best = best[np.argsort(costs.flat[best], kind="stable")[: 2 * ROUTES_AT_ONCE]]
        routes = joined_routes(self.labels[0], self.labels[-1], joins, best, self.symmetric)
        return routes[:ROUTES_AT_ONCE], float(costs.min())

    def useful_arcs(self, gap: float) -> Flags:
        """After exact pricing: the arcs of the routes whose reduced cost is under `gap`."""
        most = FIXING_GROWTH * max(FIRST_ROOM, *(int(labels.counts.max()) for labels in self.labels))
        outlooks = [gap - labels.cheapest for labels in reversed(self.labels)]
        self.labels = []
        for graph, outlook in zip(self.graphs, outlooks, strict=True):
            outlook[:, SLOTS // 2 - 1 :] = np.inf  # The opposite labels end at the middle.
            self.labels.append(self._label(graph, graph.limit, outlook, EXACT, most))
        useful = self._join(gap, -1.0, gap).costs < gap
        return useful | useful.T if self.symmetric else useful

    def all_routes(self, gap: float, marks: Longs, most_paths: int) -> Routes | None:
        """After `useful_arcs`: the routes under `gap` that serve no customer twice, if they are few."""
        words = self.labels[-1].states.shape[2]
        room = int(min(most_paths, self.memory / 2 / path_bytes(self.nodes, words)))
        paths = new_paths(max(room, 1), words, self.question.costs, marks)
        tails, degrees = self.tails[False][1]
        backward = self.graphs[-1]._replace(tails=tails, degrees=degrees)
        return (
            closed_routes(paths) if self._run(grow, backward, self.labels[-1], paths, gap) == DONE else None
        )

    def _graph(self, prices: Prices, effort: Effort, backwards: int) -> Graph:
        (times, limit), (loads, capacity) = self.resources
        costs, times, loads = (each.T.copy() if backwards else each for each in (prices.arcs, times, loads))
        near = self.neighbourhoods
        tails, degrees = self.tails[effort.sparse][backwards]
        return Graph(
            tails, degrees, costs, times, loads, limit, capacity, near.neighbours, near.bits, prices.parities
        )

    def _label(self, graph: Graph, reach: float, outlook: Floats, effort: Effort, most: float) -> Labels:
        words = graph.parities.members.shape[1]
        most = max(2, int(min(most, self.memory / len(self.graphs) / self.nodes / label_bytes(words))))
        while True:
            labels = new_labels(self.nodes, min(self.room, most), words)
            progress = np.zeros((self.nodes, self.nodes), np.int32), np.zeros(4, np.int64)
            sweep = Sweep(reach, outlook, effort.thorough, effort.width, self.counts_stops, *progress)
            status = self._run(extend, graph, labels, sweep)
            if status == DONE:
                np.minimum.accumulate(labels.cheapest, axis=1, out=labels.cheapest)
                return labels
            if status == CYCLING:
                self.counts_stops = True
            elif self.room < most:
                self.room *= 4
            else:
                raise TooManyLabels

    def _join(self, below: float, middle: float, enough: float) -> Joins:
        joins, state = new_joins(self.nodes, below), self.labels[0].states[0, 0].copy()
        self._run(join, self.graphs[0], self.labels[0], self.labels[-1], joins, middle, enough, state)
        return joins

    def _run(self, kernel: Callable[..., int], *arguments: Any) -> int:
        """In slices, so that Ctrl-C gets through."""
        while now() < self.clock.deadline:
            if (status := kernel(*arguments, self.clock.slice_end())) != PAUSED:
                return status
        raise OutOfTime


def _by_head(arcs: Flags, times: Floats) -> tuple[Ints, Ints]:
    tails = np.argsort(np.where(arcs, times, np.inf).T, axis=1, kind="stable")
    return np.ascontiguousarray(tails, np.int32), arcs.sum(axis=0).astype(np.int32)
