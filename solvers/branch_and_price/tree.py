"""The search that answers one question. It takes the node of the least bound, while memory lasts."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solvers.branch_and_price import branching, cuts
from solvers.branch_and_price.columns import Columns
from solvers.branch_and_price.master import NOISE, Master, Point, Unsolved
from solvers.branch_and_price.node import Node
from solvers.branch_and_price.pricing import Pricer
from solvers.branch_and_price.routes import Routes, as_tours, totals
from solvers.branch_and_price.rows import Row, border, only
from solvers.exact.flights import FlightLimit, against_flights, long_flight_limits, share_out
from solvers.kernels.jit import Flags, Floats
from solvers.solution import Solution

CUTS_AT_ONCE = 60
MOST_CUTS = 400
MOST_LABELS = 150_000  # beyond these, branching is cheaper than further subset rows
TAILING, PATIENCE = 0.03, 2  # so many rounds of cuts may close less than this share of the gap


class Tree:
    def __init__(
        self, pricer: Pricer, regions: Flags, routes: Routes, centre: Floats | None, counters: Counter[str]
    ) -> None:
        self.pricer, self.question, self.regions, self.counters = pricer, pricer.question, regions, counters
        self.unsettled = math.inf  # the least bound of what was given up without a proof
        self.flight_limits: dict[int, list[FlightLimit]] = defaultdict(list)  # by the number of drones
        question, day = self.question, self.question.day
        self.master = master = Master(question, pricer.clock.deadline)
        master.add_rows(
            [Row(upper=2 * day.trucks, sides=border(only(day.nodes, 0))), *self._work(day.drones)]
        )
        master.add_routes(routes)
        master.centre = centre
        drones = range(0 if question.drone_cost else day.drones, day.drones + 1)
        self.open = [Node(question.arcs(), question.may_fly(), drones, master.save())]

    @property
    def bound(self) -> float:
        """Holds at any interruption, as a node stays open until its children are."""
        return min([self.unsettled, *(node.bound for node in self.open)])

    def step(self, until: Callable[[], bool], useless: float) -> None:
        """Close or split one node, unless `until` holds after an LP. `useless` is for `generate`."""
        crowded = sum(node.bytes for node in self.open) > self.pricer.memory
        node = min(self.open, key=lambda node: (-node.depth * crowded, node.bound))
        try:
            children = self._explore(node, until, useless)
        except Unsolved:
            children = self._give_up()
        ceiling = self.question.ceiling
        self.open = [
            each for each in [*children, *(o for o in self.open if o is not node)] if each.bound <= ceiling
        ]

    def _explore(self, node: Node, until: Callable[[], bool], useless: float) -> list[Node]:
        master = self.master
        gaps: list[float] = []
        master.restore(node.saved)
        master.add_rows(node.decisions)
        columns = Columns(master, self.pricer, node)
        while not self.question.outgrown:
            point = columns.generate(useless)
            self.counters["lps"] += 1
            if columns.gap < 0:
                return []
            if until():
                break
            if len(node.drones) > 1:
                return self._split_drones(node)
            branches = branching.candidates(point, self.regions, node.pool is not None)
            if not branches and self._is_whole(point):
                if not self._judge(node, point):
                    return self._give_up() if columns.gap >= 0 else []
                columns.restrict()
                continue
            if self.question.day.by_cost and (branch := branching.by_trucks(point)):
                return self._split(columns, point, [branch])
            if columns.reduce():
                self.counters["enumerations"] += 1
                gaps.clear()
                continue
            gaps.append(columns.gap)
            tailing = sum(now > (1 - TAILING) * before for before, now in pairwise(gaps)) >= PATIENCE
            if not branches:
                if not self.pricer.neighbourhoods.forbid_cycles(point.routes):
                    return self._give_up()
                columns.restrict()
            elif tailing or not self._cut(columns, point):
                return self._split(columns, point, branches)
        return [replace(node, saved=master.save(), decisions=())]

    def _cut(self, columns: Columns, point: Point) -> bool:
        """Tighten the LP against `point`, if there is a way."""
        node, master, question = columns.node, self.master, self.question
        drones, labelled = node.drones[-1], node.pool is None
        limits = long_flight_limits(question.day.flights, node.may_fly, drones, question.flying_limit)
        rows = cuts.flight_cuts(point, [*limits, *self.flight_limits[drones]])
        affordable = not labelled or (columns.last is not None and columns.labels < MOST_LABELS)
        circling = labelled and self.pricer.neighbourhoods.forbid_cycles(point.routes)
        rows += cuts.subtour_cuts(point) if labelled else []
        if affordable and len(master.rows.each) < MOST_CUTS:
            subsets = cuts.subset_cuts(point, CUTS_AT_ONCE, labelled)
            self.counters["subset_cuts"] += len(subsets)
            rows += subsets
        if rows:
            master.drop_slack_cuts()
            master.add_rows(rows)
        if circling:
            columns.restrict()
        return circling or bool(rows)

    def _split(self, columns: Columns, point: Point, branches: list[branching.Branch]) -> list[Node]:
        master = self.master
        point = master.solve()
        columns.tidy(master.prices(point.duals))
        master.drop_slack_cuts()
        branch = branching.strongest(master, point, branches)
        saved = master.save()
        return [columns.node.child(saved, row) for row in branch]

    def _split_drones(self, node: Node) -> list[Node]:
        saved, half = self.master.save(), len(node.drones) // 2
        return [
            replace(
                node,
                saved=saved,
                decisions=self._work(drones[-1]),
                drones=drones,
                may_fly=node.may_fly & (drones[-1] > 0),
            )
            for drones in (node.drones[:half], node.drones[half:])
        ]

    def _work(self, drones: int) -> tuple[Row, ...]:
        """The drones' pooled shifts, unless their work is the objective."""
        question, limit = self.question, self.question.flying_limit
        if not question.day.by_cost or not 0 < limit < math.inf:
            return ()
        return (Row(upper=drones, flights=np.where(question.may_fly(), question.day.flights, 0.0) / limit),)

    def _is_whole(self, point: Point) -> bool:
        return point.missing < NOISE and all(len(set(tour)) == len(tour) for tour in as_tours(point.routes))

    def _judge(self, node: Node, point: Point) -> bool:
        """Schedule a whole solution's flights and offer it. Whether the LP must now find another."""
        question, day, drones = self.question, self.question.day, node.drones[-1]
        # A tour may be there in both directions.
        chosen = {frozenset(tour): index for index, tour in enumerate(as_tours(point.routes))}
        routes = point.routes[list(chosen.values())]
        flown, driving = np.flatnonzero(point.flown > 0.5), totals(routes, day.times).max(initial=0.0)
        enough = min(question.flying_limit * (1 - NOISE), math.inf if day.by_cost else driving)
        deadline = self.master.deadline
        flights, schedule = share_out(day.flights, flown, drones, enough, question.flying_limit, deadline)
        before = question.incumbent.value
        question.incumbent.consider(Solution(as_tours(routes), flights))
        if question.incumbent.value < before or driving > question.tour_limit:
            return True
        if schedule.makespan <= question.flying_limit or node.bound > question.ceiling:
            return False
        if schedule.bound < question.flying_limit:
            self._give_up()
        limit = against_flights(day.flights, day.may_fly, flown, drones, question.flying_limit, deadline)
        self.flight_limits[drones].append(limit)
        self.master.add_rows(cuts.flight_cuts(point, [limit]))
        self.counters["schedule_cuts"] += 1
        return True

    def _give_up(self) -> list[Node]:
        """What is not searched may be as good as the bound so far."""
        self.unsettled = self.bound
        return []
