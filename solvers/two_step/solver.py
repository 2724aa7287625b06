"""Algorithm 4: split a sequence, re-optimise both parts, join them into the next sequence."""

import math
from itertools import chain

import numpy as np

from instance_gen import Instance
from solvers.budget import Clock
from solvers.contract import Outcome, Report
from solvers.kernels.construction import (
    FLOWN,
    drone_gap_pct,
    drone_routes,
    insert_best,
    is_better,
    nearest_neighbour,
    new_drones,
    schedule_lpt,
)
from solvers.kernels.jit import Ints
from solvers.kernels.problem import problem_of
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import new_tour_space, optimise_tour, tour_time
from solvers.solution import Solution
from solvers.two_step.parameters import MultiStartParameters, TwoStepParameters
from solvers.two_step.split import Splitter


def two_step(
    instance: Instance, params: TwoStepParameters, budget: Clock, seed: int, report: Report
) -> Outcome:
    """One descent from the nearest-neighbour tour."""
    search = _Search(instance, params, budget, seed, report)
    search.descend(choices=1)
    return search.outcome()


def two_step_ms(
    instance: Instance, params: MultiStartParameters, budget: Clock, seed: int, report: Report
) -> Outcome:
    """Independent descents from randomised nearest-neighbour tours. An iteration is one of them."""
    search = _Search(instance, params, budget, seed, report)
    search.descend(params.neighbours)
    while not budget.expired(search.starts):
        search.descend(params.neighbours)
    return search.outcome()


class _Search:
    def __init__(
        self, instance: Instance, params: TwoStepParameters, budget: Clock, seed: int, report: Report
    ) -> None:
        self.params, self.budget, self.report = params, budget, report
        self.problem = problem_of(instance)
        self.rng = new_rng(seed)
        self.splitter = Splitter(self.problem, params, budget.deadline)
        self.drones = new_drones(self.problem)
        self.tour_space = new_tour_space(self.problem)
        self.makespan = math.inf
        self.starts = 0
        self.drone_gap_total = self.drone_gap_max = 0.0

    def descend(self, choices: int) -> None:
        problem, deadline = self.problem, self.budget.deadline
        self.starts += 1
        sequence = np.arange(1, len(problem.times), dtype=np.int32)
        nearest_neighbour(problem.times, sequence, choices, self.rng, deadline)
        best = (tour_time(problem.times, sequence), 0.0)
        self._offer(best[0], sequence, [])
        while True:
            _, truck_of = self.splitter.split(sequence, best[0])
            tour = sequence[truck_of[sequence] != FLOWN]
            kicks = math.ceil(self.params.kicks_per_customer * len(tour))
            truck_time = optimise_tour(problem, self.tour_space, tour, kicks, self.rng, deadline)
            drone_time = schedule_lpt(self.drones, truck_of)
            gap = drone_gap_pct(self.drones)
            self.drone_gap_total += gap
            self.drone_gap_max = max(self.drone_gap_max, gap)
            # On equal makespans, the solution whose other side is home sooner wins.
            costs = (max(truck_time, drone_time), min(truck_time, drone_time))
            if not is_better(costs, best, problem.epsilon):
                return
            best, flights = costs, drone_routes(self.drones, truck_of)
            self._offer(best[0], tour, flights)
            if not self.budget.remaining():
                return
            sequence[: len(tour)] = tour
            sequence[len(tour) :] = list(chain.from_iterable(flights))
            insert_best(problem.times, sequence, len(tour), deadline)

    def outcome(self) -> Outcome:
        tally, labels = self.splitter.tally, self.splitter.labels
        counters = tally.counters(labels.made[0], labels.pruned[0], labels.kept[0]) | {
            "starts": self.starts,
            "drone_gap_pct": self.drone_gap_total / tally.splits,
            "drone_gap_max_pct": self.drone_gap_max,
        }
        return Outcome(iterations=self.starts, counters=counters)

    def _offer(self, makespan: float, tour: Ints, flights: list[list[int]]) -> None:
        if makespan < self.makespan:
            self.makespan = makespan
            self.report(Solution([tour.tolist()], flights), makespan)
