"""The best solution so far, and what a better one would have to achieve."""

import math
from itertools import pairwise

from solvers.contract import OPTIMALITY_TOLERANCE, Report
from solvers.exact.grid import common_step, round_down, round_up, tour_step
from solvers.exact.scaling import scale_for
from solvers.kernels.problem import Problem
from solvers.solution import Solution


class Incumbent:
    def __init__(self, problem: Problem, report: Report) -> None:
        self.problem, self.report = problem, report
        self.solution, self.makespan = Solution(), math.inf
        self.truck_step = tour_step(problem.times)
        self.drone_step = common_step(problem.drone_times[problem.eligible])

    def offer(self, solution: Solution, makespan: float | None = None, *, value: float | None = None) -> None:
        """A `Report` that passes on what is better."""
        flights = (float(self.problem.drone_times[list(trips)].sum()) for trips in solution.drones)
        actual = max((*map(self.tour_time, solution.trucks), *flights), default=0.0)
        if actual < self.makespan:
            claimed = value if makespan is None else makespan
            self.report(solution, actual if claimed is None else claimed)
            self.solution, self.makespan = solution, actual

    def tour_time(self, tour: tuple[int, ...] | list[int]) -> float:
        return math.fsum(self.problem.times[edge] for edge in pairwise([0, *tour, 0]))

    @property
    def scale(self) -> float:
        """A factor on all times, under which the LP's absolute tolerances mean the same for any unit."""
        return scale_for(self.makespan)

    @property
    def cutoff(self) -> float:
        """Only a makespan below this is worth finding. Half the tolerance is kept for rounding errors."""
        return self.makespan * (1 - OPTIMALITY_TOLERANCE / 2)

    @property
    def longest_tour(self) -> float:
        return round_down(self.cutoff, self.truck_step)

    @property
    def longest_flying(self) -> float:
        return round_down(self.cutoff, self.drone_step)

    def rounded(self, bound: float) -> float:
        """From a bound on the solutions under the cutoff to a bound on all, as high as the times allow."""
        bound = max(0.0, min(bound, self.cutoff))
        steps = [self.truck_step, *([self.drone_step] if self.problem.eligible.any() else [])]
        return min(self.makespan, *(round_up(bound, step) for step in steps))
