"""The best solution so far, and what a better one would have to achieve."""

import math
from itertools import pairwise

import numpy as np

from instance_gen import Instance
from solvers.bounding.limits import tour_costs
from solvers.checker import check
from solvers.contract import OPTIMALITY_TOLERANCE, Report
from solvers.exact.grid import common_step, round_down, round_up, tour_step
from solvers.exact.scaling import scale_for
from solvers.folding import folded
from solvers.kernels.problem import problem_of
from solvers.solution import Solution


class Incumbent:
    def __init__(self, instance: Instance, report: Report) -> None:
        self.instance, self.problem, self.report = instance, problem_of(instance), report
        self.solution, self.value = Solution(), math.inf
        timed, eligible = (
            folded(instance) if "service" in instance.rules.kinds else instance,
            self.problem.eligible,
        )
        self.truck_step = tour_step(timed.truck_times)
        self.drone_step = common_step(timed.drone_times[eligible])
        # A value is a multiple of one of these.
        self.steps = [self.truck_step, *([self.drone_step] if eligible.any() else [])]
        if instance.rules.objective == "cost":
            flights = np.append(
                instance.rules.drone_cost * instance.drone_times[eligible], instance.rules.drone_fixed_cost
            )
            self.steps = [common_step(np.append(tour_costs(instance), flights))]

    def offer(self, solution: Solution, makespan: float | None = None, *, value: float | None = None) -> None:
        """A `Report` that passes on what is better, or wrong."""
        actual = check(self.instance, solution).value
        if actual is None or actual < self.value:
            self.report(solution, makespan, value=value)
        if actual is not None and actual < self.value:
            self.solution, self.value = solution, actual

    def consider(self, solution: Solution) -> None:
        """Offer a solution that may break a rule."""
        if check(self.instance, solution).ok:
            self.offer(solution)

    def tour_time(self, tour: tuple[int, ...] | list[int]) -> float:
        return math.fsum(self.problem.times[edge] for edge in pairwise([0, *tour, 0]))

    @property
    def scale(self) -> float:
        """A factor on all times, under which the LP's absolute tolerances mean the same for any unit."""
        return scale_for(self.value)

    @property
    def cutoff(self) -> float:
        """Only a value below this is worth finding. Half the tolerance is kept for rounding errors."""
        return self.value * (1 - OPTIMALITY_TOLERANCE / 2)

    @property
    def longest_tour(self) -> float:
        return round_down(self.cutoff, self.truck_step)

    @property
    def longest_flying(self) -> float:
        return round_down(self.cutoff, self.drone_step)

    @property
    def dearest(self) -> float:
        """The highest cost that is worth finding."""
        return round_down(self.cutoff, self.steps[0])

    def rounded(self, bound: float) -> float:
        """From a bound on the solutions under the cutoff to a bound on all, as high as the times allow."""
        bound = max(0.0, min(bound, self.cutoff))
        return min(self.value, *(round_up(bound, step) for step in self.steps))
