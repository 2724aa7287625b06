"""The two directed models of the thesis: (3.6) to (3.18) for one truck, (3.19) to (3.33) for several."""

from typing import Any

import numpy as np
from pyscipopt import SCIP_EVENTTYPE, Variable, quicksum

from solvers.exact.incumbent import Incumbent
from solvers.exact.layer import Cut, Layer, read, trace_tours
from solvers.exact.scaling import SCALED_VALUE, coefficients, scale_for
from solvers.exact.separation import Subtour
from solvers.exact.tree import Tree, guarded
from solvers.kernels.jit import Floats
from solvers.solution import Solution

# A longer time, such as a closed road's, counts only as this many units.
LONGEST = 100


class ThesisModel(Tree):
    """Exact for makespans from `unit` to `LONGEST` units, and a relaxation beyond."""

    def __init__(self, incumbent: Incumbent, unit: float, deadline: float, seed: int) -> None:
        super().__init__(deadline, seed)
        self.incumbent, problem, scip = incumbent, incumbent.problem, self.scip
        nodes = len(problem.times)
        self.scale = scale_for(unit)
        self.tails, self.heads = (
            ends.astype(np.int32) for ends in np.nonzero(~np.eye(nodes, dtype=np.bool_))
        )
        leaving = [np.flatnonzero(self.tails == node).tolist() for node in range(nodes)]
        entering = [np.flatnonzero(self.heads == node).tolist() for node in range(nodes)]
        times = self._scaled(problem.times[self.tails, self.heads])
        # A looser tolerance would let SCIP's makespan differ from the true one by more than ours allows.
        scip.setParam("numerics/feastol", 1e-7)

        makespan = scip.addVar(obj=1.0)
        self.by_truck = [self._arcs() for _ in range(problem.trucks)]
        for arcs in self.by_truck:
            scip.addCons(quicksum(time * arc for time, arc in zip(times, arcs, strict=True)) <= makespan)
            scip.addCons(quicksum(arcs[arc] for arc in leaving[0]) <= 1)
            for out, back in zip(leaving, entering, strict=True):
                self.watch_the_clock()
                scip.addCons(quicksum(arcs[arc] for arc in out) == quicksum(arcs[arc] for arc in back))
        driven = self.by_truck[0] if problem.trucks == 1 else self._pooled_arcs()
        visits = [scip.addVar(vtype="B", lb=float(not eligible)) for eligible in problem.eligible]
        for customer in range(1, nodes):
            scip.addCons(quicksum(driven[arc] for arc in leaving[customer]) == visits[customer])
        self.layers = [Layer(self.tails, self.heads, driven, visits)]

        self.eligible = np.flatnonzero(problem.eligible[1:]) + 1
        self.by_drone = [[scip.addVar(vtype="B") for _ in self.eligible] for _ in range(problem.drones)]
        trips = self._scaled(problem.drone_times[self.eligible])
        for flights in self.by_drone:
            self.watch_the_clock()
            scip.addCons(
                quicksum(trip * flight for trip, flight in zip(trips, flights, strict=True)) <= makespan
            )
        for index, customer in enumerate(self.eligible.tolist()):
            scip.addCons(quicksum(flights[index] for flights in self.by_drone) == 1 - visits[customer])
        scip.attachEventHandlerCallback(lambda *_: self._report_best(), [SCIP_EVENTTYPE.BESTSOLFOUND])

    def cut_for(self, layer: Layer, subtour: Subtour) -> Cut:
        return layer.border_cut(subtour)

    def _scaled(self, times: Floats) -> list[float]:
        return coefficients(times, self.scale, LONGEST * SCALED_VALUE).tolist()

    def _arcs(self) -> list[Variable]:
        arcs = []
        for _ in self.tails:
            self.watch_the_clock()
            arcs.append(self.scip.addVar(vtype="B"))
        return arcs

    def _pooled_arcs(self) -> list[Variable]:
        pooled = self._arcs()
        for total, *parts in zip(pooled, *self.by_truck, strict=True):
            self.watch_the_clock()
            self.scip.addCons(quicksum(parts) == total)
        return pooled

    @guarded
    def _report_best(self) -> Any:
        point = self.scip.getBestSol()
        trucks = [
            customers
            for arcs in self.by_truck
            for customers, _ in trace_tours(
                self.tails, self.heads, np.array(read(self.scip, point, arcs)), True
            )
        ]
        drones = [self.eligible[np.array(read(self.scip, point, flights)) > 0.5] for flights in self.by_drone]
        if not self.interrupted:
            self.incumbent.offer(Solution(trucks, drones))
