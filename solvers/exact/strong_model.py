"""The default model. It looks only for solutions that beat the incumbent, and ends when there is none.

SCIP never holds a solution. Each whole one is timed exactly here, with its best drone schedule, kept if it
is better, and cut off. So the drones need no index, and no proof rests on SCIP's feasibility tolerance.
"""

import math
from typing import Any

import numpy as np
from pyscipopt import SCIP_PARAMSETTING, Variable, quicksum

from solvers.exact.flights import against_flights, long_flight_limits, share_out
from solvers.exact.incumbent import Incumbent
from solvers.exact.layer import Cut, Layer, Support, read, trace_tours
from solvers.exact.root import Core
from solvers.exact.scaling import coefficients, is_outgrown
from solvers.exact.separation import Subtour, overused_edges
from solvers.exact.tree import Tree
from solvers.kernels.jit import Flags
from solvers.solution import Solution

# With more edges over all trucks, one pooled layer gives the better bound in the same time.
MAX_LAYERED_EDGES = 4000
ORDERED_CUSTOMERS = 12


class StrongModel(Tree):
    def __init__(self, incumbent: Incumbent, core: Core, deadline: float, seed: int) -> None:
        super().__init__(deadline, seed)
        self.incumbent, self.problem, self.scale = incumbent, incumbent.problem, incumbent.scale
        self.unsettled = math.inf  # the least makespan that was cut off without a proof
        scip, trucks = self.scip, self.problem.trucks
        self.makespan = scip.addVar(obj=1.0)
        self.driving = scip.addVar(ub=incumbent.longest_tour * self.scale)
        scip.addCons(self.driving <= self.makespan)

        layered = trucks * len(core.tails) <= MAX_LAYERED_EDGES
        self.layers = [self._layer(core, 1 if layered else trucks) for _ in range(trucks if layered else 1)]
        self.driven = self.layers[0].visits if len(self.layers) == 1 else self._link_layers()
        for customer, driven in enumerate(self.driven[1:], 1):
            scip.chgVarBranchPriority(driven, 2)
            if not core.may_fly[customer]:
                scip.addCons(driven >= 1)
            if not core.may_drive[customer]:
                scip.addCons(driven <= 0)
        self._limit_drones(core.may_fly)

        scip.setObjlimit(incumbent.cutoff * self.scale)
        scip.setHeuristics(SCIP_PARAMSETTING.OFF)
        scip.setPresolve(SCIP_PARAMSETTING.FAST)
        scip.setParams({"presolving/donotmultaggr": True, "presolving/donotaggr": True})

    @property
    def outgrown(self) -> bool:
        """The times that now matter may have sunk to SCIP's tolerances, so its bound is worth nothing."""
        return is_outgrown(self.scale, self.incumbent.value)

    def _layer(self, core: Core, trucks: int) -> Layer:
        scip, symmetric = self.scip, self.problem.symmetric
        nodes = range(len(core.may_fly))
        visits = [scip.addVar(vtype="B") if node else scip.addVar(vtype="I", ub=trucks) for node in nodes]
        edges: list[Variable] = []
        leaving: list[list[Variable]] = [[] for _ in nodes]
        entering: list[list[Variable]] = [[] for _ in nodes]
        for tail, head in zip(core.tails.tolist(), core.heads.tolist(), strict=True):
            self.watch_the_clock()
            # A truck that serves one customer drives the same edge twice.
            edges.append(scip.addVar(vtype="I", ub=2) if symmetric and tail == 0 else scip.addVar(vtype="B"))
            leaving[tail].append(edges[-1])
            entering[head].append(edges[-1])
        for visit, out, back in zip(visits, leaving, entering, strict=True):
            scip.chgVarBranchPriority(visit, 1)
            for group, degree in [(out + back, 2)] if symmetric else [(out, 1), (back, 1)]:
                scip.addCons(quicksum(group) == degree * visit)
        times = coefficients(self.problem.times[core.tails, core.heads], self.scale).tolist()
        scip.addCons(
            quicksum(time * edge for time, edge in zip(times, edges, strict=True)) <= trucks * self.driving
        )
        layer = Layer(core.tails, core.heads, edges, visits)
        for subtour in core.subtours:
            self.watch_the_clock()
            terms = quicksum(weight * variable for variable, weight in layer.inner_cut(subtour).terms)
            scip.addCons(
                terms <= 0, dynamic=False, removable=True, propagate=False, check=False, enforce=False
            )
        return layer

    def _link_layers(self) -> list[Variable]:
        """Whether any truck visits each customer. Trucks are numbered by their farthest customers."""
        scip, times = self.scip, self.problem.times
        driven = [scip.addVar(vtype="B") for _ in times]
        for customer in range(1, len(times)):
            scip.addCons(quicksum(layer.visits[customer] for layer in self.layers) == driven[customer])
        farthest = (np.argsort(-(times[0, 1:] + times[1:, 0]), kind="stable") + 1)[
            :ORDERED_CUSTOMERS
        ].tolist()
        for earlier, layer in zip(self.layers, self.layers[1:], strict=False):
            for rank, customer in enumerate(farthest):
                scip.addCons(
                    layer.visits[customer] <= quicksum(earlier.visits[other] for other in farthest[:rank])
                )
        return driven

    def _limit_drones(self, may_fly: Flags) -> None:
        problem, scip, customers = self.problem, self.scip, np.flatnonzero(may_fly)
        trips = problem.drone_times[customers]
        flown = [1 - self.driven[customer] for customer in customers]
        if flown:
            scaled = coefficients(trips, self.scale).tolist()
            flying = quicksum(trip * flight for trip, flight in zip(scaled, flown, strict=True))
            scip.addCons(flying <= problem.drones * self.makespan)
            scip.addCons(flying <= problem.drones * self.incumbent.longest_flying * self.scale)
        for long, most in long_flight_limits(
            problem.drone_times, may_fly, problem.drones, self.incumbent.cutoff
        ):
            scip.addCons(quicksum(1 - self.driven[customer] for customer in long) <= most)

    def separate(self, point: Support, violation: float) -> list[Subtour]:
        return overused_edges(*point, violation) + super().separate(point, violation)

    def accepts(self, point: Any) -> bool:
        return False

    def judge(self) -> list[Cut]:
        incumbent, problem = self.incumbent, self.problem
        tours = [
            (customers, edges, layer)
            for layer in self.layers
            for customers, edges in trace_tours(*layer.values(self.model, None)[:3], not problem.symmetric)
        ]
        driving = max((incumbent.tour_time(customers) for customers, _, _ in tours), default=0.0)
        flown = np.flatnonzero(np.array(read(self.model, None, self.driven[1:])) < 0.5) + 1
        if driving < incumbent.cutoff:
            trips, drones = problem.drone_times, problem.drones
            flights, schedule = share_out(trips, flown, drones, driving, incumbent.cutoff, self.deadline)
            self._offer(Solution([customers for customers, _, _ in tours], flights))
            if driving < incumbent.cutoff:
                self.unsettled = min(self.unsettled, schedule.bound)
                group, most = against_flights(
                    trips, problem.eligible, flown, drones, incumbent.cutoff, self.deadline
                )
                return [Cut([(self.driven[customer], -1.0) for customer in group], most - len(group))]
        return [
            self._against_tour(layer, edges)
            for customers, edges, _ in tours
            if incumbent.tour_time(customers) >= incumbent.cutoff
            for layer in self.layers
        ]

    def _offer(self, solution: Solution) -> None:
        before = self.incumbent.value
        if not self.interrupted:
            self.incumbent.offer(solution)
        if self.outgrown:
            self.model.interruptSolve()
        elif self.incumbent.value < before:
            self.model.setObjlimit(self.incumbent.cutoff * self.scale)

    @staticmethod
    def _against_tour(layer: Layer, edges: list[int]) -> Cut:
        # The inner edges weigh 3, since the two at the depot may each be driven twice in another solution.
        terms = [(layer.edges[edge], 1.0) for edge in {edges[0], edges[-1]}]
        return Cut(terms + [(layer.edges[edge], 3.0) for edge in edges[1:-1]], 3 * len(edges[1:-1]) + 1)
