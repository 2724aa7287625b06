"""Fly every eligible customer, then move and swap customers while the makespan falls."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from instance_gen import Instance
from solvers.budget import Clock
from solvers.contract import Outcome, Report
from solvers.kernels.construction import FLOWN, drone_routes, nearest_neighbour, new_drones, schedule_lpt
from solvers.kernels.jit import Flags, Ints
from solvers.kernels.problem import problem_of
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import tour_time
from solvers.murray_chu.parameters import MurrayChuParameters
from solvers.murray_chu.savings import new_paths, savings_tour
from solvers.solution import Solution


class Partition(NamedTuple):
    """Who is flown, with the tour and the schedule solved for it."""

    truck_of: Ints
    solution: Solution
    truck_time: float
    drone_time: float

    @property
    def makespan(self) -> float:
        return max(self.truck_time, self.drone_time)


def murray_chu(
    instance: Instance, params: MurrayChuParameters, budget: Clock, seed: int, report: Report
) -> Outcome:
    """An iteration is one search for a move or a swap. Nothing is random."""
    search = _Search(instance, params, budget)
    current = search.solved(np.where(search.problem.eligible, FLOWN, 0).astype(np.int32), math.inf)
    steps = 0
    while current:
        report(current.solution, current.makespan)
        if budget.expired(steps):
            break
        steps += 1
        current = search.best_move(current) or search.best_swap(current)
    return Outcome(iterations=steps, counters={"tours_solved": search.tours_solved})


class _Search:
    def __init__(self, instance: Instance, params: MurrayChuParameters, budget: Clock) -> None:
        self.params, self.budget = params, budget
        self.problem = problem_of(instance)
        self.drones, self.paths = new_drones(self.problem), new_paths(self.problem)
        self.rng = new_rng(0)  # with one neighbour to choose from, its numbers decide nothing
        self.tours_solved = 0

    def best_move(self, current: Partition) -> Partition | None:
        """From the drones to the truck, if they finish last: the greatest net saving of their two times."""
        if current.drone_time <= current.truck_time:
            return None
        moves = self._improvements(current, ((flown,) for flown in _customers(current.truck_of == FLOWN)))
        return min(moves, key=lambda moved: moved.truck_time + moved.drone_time, default=None)

    def best_swap(self, current: Partition) -> Partition | None:
        """A flown and a driven customer change places: the lowest makespan."""
        driven = _customers((current.truck_of != FLOWN) & self.problem.eligible)
        pairs = ((flown, other) for flown in _customers(current.truck_of == FLOWN) for other in driven)
        return min(self._improvements(current, pairs), key=lambda swapped: swapped.makespan, default=None)

    def solved(self, truck_of: Ints, limit: float) -> Partition | None:
        """The partition with its tour and schedule, if its makespan is below `limit`."""
        drone_time, flights = self._schedule(truck_of)
        if drone_time >= limit:
            return None
        tour = self._tour(truck_of)
        truck_time = tour_time(self.problem.times, tour)
        if truck_time >= limit:
            return None
        solution = Solution([tour.tolist()], flights or drone_routes(self.drones, truck_of))
        return Partition(truck_of, solution, truck_time, drone_time)

    def _improvements(self, current: Partition, changes: Iterator[tuple[int, ...]]) -> Iterator[Partition]:
        """Each change lists customers who change sides."""
        limit = current.makespan - self.problem.epsilon
        for change in changes:
            if not self.budget.remaining():
                return
            truck_of = current.truck_of.copy()
            for customer in change:
                truck_of[customer] = 0 if truck_of[customer] == FLOWN else FLOWN
            if partition := self.solved(truck_of, limit):
                yield partition

    def _schedule(self, truck_of: Ints) -> tuple[float, list[list[int]] | None]:
        """When the drones finish, and their routes unless they are LPT's, which are listed only if needed."""
        flown = _customers(truck_of == FLOWN) if self.params.schedule == "exact" else []
        if not flown:
            return schedule_lpt(self.drones, truck_of), None
        from solvers.exact.subproblems import exact_schedule

        round_trips = self.problem.drone_times
        flights = exact_schedule(round_trips, flown, self.problem.drones, self.budget.deadline)
        return max(float(round_trips[flight].sum()) for flight in flights), flights

    def _tour(self, truck_of: Ints) -> Ints:
        problem, deadline = self.problem, self.budget.deadline
        tour = (truck_of[1:] != FLOWN).nonzero()[0].astype(np.int32) + 1
        self.tours_solved += 1
        if self.params.tour == "savings":
            savings_tour(problem, self.paths, tour, deadline)
        elif self.params.tour == "nearest":
            nearest_neighbour(problem.times, tour, 1, self.rng, deadline)
        elif len(tour) > 1:
            from solvers.exact.subproblems import exact_tour

            tour[:] = exact_tour(problem.times, tour.tolist(), deadline)
        return tour


def _customers(chosen: Flags) -> list[int]:
    return (chosen[1:].nonzero()[0] + 1).tolist()
