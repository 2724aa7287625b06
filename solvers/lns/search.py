"""One annealing run at a time, in slices, against the budget."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from solvers.budget import Clock, now
from solvers.contract import Report
from solvers.kernels.construction import nearest_neighbour
from solvers.kernels.jit import Ints
from solvers.kernels.problem import Problem
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import new_tour_space, optimise_tour
from solvers.lns.anneal import Cooling, anneal
from solvers.lns.objective import Prices, score
from solvers.lns.plan import Routes, copy_plan, load_routes, new_plan, routes_of
from solvers.lns.reconnect import new_mileposts
from solvers.lns.start import cut_tour, deal_flights, split_tour
from solvers.lns.workspace import new_workspace
from solvers.solution import Solution

SLICE_STEPS = 4000
# Temperatures and the cost of being late are in typical edges.
COLD = 0.02
LATENESS = 0.2
DRONE_EARLY = 0.25
KICKS_PER_CUSTOMER = 0.5
POLISH_AT = 0.6
TOUR_TIME_SHARE = 0.15


class Member(NamedTuple):
    makespan: float
    work: float
    routes: Routes


class Schedule(NamedTuple):
    """An annealing run. With infinite `steps` it takes the rest of the budget."""

    steps: float
    hot: float
    early: float  # as in `Prices`
    focus: Collection[int] = ()  # where to search, if not everywhere


class Search:
    """`plan` walks, `best` is the best of the current run, and `record` the best of all."""

    def __init__(self, problem: Problem, clock: Clock, seed: int, report: Report) -> None:
        self.problem, self.clock, self.report = problem, clock, report
        self.customers = len(problem.times) - 1
        self.rng = new_rng(seed)
        self.plan, self.best, self.record = new_plan(problem), new_plan(problem), new_plan(problem)
        self.record.loads[:] = self.reported = math.inf
        self.steps, self.next_report = 0, 0.0
        self.drone_price = self.edge = 1.0
        self.tour_space, self.posts = new_tour_space(problem), new_mileposts(problem)
        self.first_tour = self.nearest_tour(1)
        self._adopt(Routes(cut_tour(problem, self.first_tour), deal_flights(problem, [])))
        self.space = new_workspace(problem, self.plan, self.rng, clock.deadline)

    @property
    def over(self) -> bool:
        return self.clock.expired(self.steps)

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        clock = self.clock
        share = self.steps / clock.iterations if clock.iterations else clock.elapsed() / (clock.seconds or 1)
        return min(share, 1 - 1e-9)

    def nearest_tour(self, choices: int) -> Ints:
        tour = np.arange(1, self.customers + 1, dtype=np.int32)
        nearest_neighbour(self.problem.times, tour, choices, self.rng, self.clock.deadline)
        return tour

    def start_from(self, tour: Ints, bias: float) -> Routes:
        """Optimise and split a tour of all customers. This also sets the search's scales."""
        self._optimise([tour])
        legs = np.sort(self.problem.times[np.append(0, tour), np.append(tour, 0)])
        # A few long legs say nothing about the size of a typical change.
        self.edge = float(np.minimum(legs, legs[int(0.95 * len(tour))]).mean() or legs.mean() or 1.0)
        routes, price = split_tour(self.problem, tour, bias, self.clock.deadline)
        self.drone_price = min(2 * price, 1.0)
        return routes

    def anneal(self, routes: Routes, schedule: Schedule) -> Member:
        """Cool over the schedule's steps, or faster if the budget would end first."""
        self._adopt(routes)
        space = self.space
        if schedule.focus:
            space = space._replace(focus=np.array(sorted(schedule.focus), np.uint32))
        first_step, first_spent = self.steps, self.spent
        steps = min(schedule.steps, (self.clock.iterations or math.inf) - first_step)
        progress, polished = 0.0, bool(schedule.focus)
        while self.steps - first_step < steps and not self.over:
            done = self.steps - first_step
            count = math.ceil(min(SLICE_STEPS, steps - done))
            ahead = min(1.0, max((done + count) / steps, progress * (done + count) / max(done, 1)))
            hot, cold = (self.edge * schedule.hot * (COLD / schedule.hot) ** at for at in (progress, ahead))
            prices = Prices(0.0, schedule.early, LATENESS * self.edge, self.drone_price, DRONE_EARLY)
            cooling = Cooling(count, hot, cold, self.clock.deadline)
            made, self.drone_price = anneal(
                self.problem, self.plan, self.best, space, self.posts, prices, cooling
            )
            self.steps += made
            self._keep_record()
            progress = max((done + made) / steps, (self.spent - first_spent) / (1 - first_spent))
            if not polished and POLISH_AT <= progress < 1:
                self._polish()
                polished = True
        return Member(*score(self.best), routes_of(self.best))

    def publish(self) -> None:
        """Report the record, if it is news."""
        makespan = float(self.record.loads.max())
        if makespan < self.reported:
            started = now()
            self.report(Solution(*routes_of(self.record)), makespan)
            # Checking a large solution takes a while, so reports get a twentieth of the time at most.
            self.reported, self.next_report = makespan, started + 20 * (now() - started)

    def _adopt(self, routes: Routes) -> None:
        load_routes(self.problem, self.plan, routes)
        copy_plan(self.plan, self.best)
        self._keep_record()

    def _keep_record(self) -> None:
        if self.best.loads.max() < self.record.loads.max() - self.problem.epsilon:
            copy_plan(self.best, self.record)
        if now() >= self.next_report:
            self.publish()

    def _polish(self) -> None:
        routes = routes_of(self.plan)
        tours = [np.array(tour, np.int32) for tour in routes.trucks]
        self._optimise(tours)
        load_routes(self.problem, self.plan, Routes([tour.tolist() for tour in tours], routes.drones))

    def _optimise(self, tours: list[Ints]) -> None:
        deadline = now() + TOUR_TIME_SHARE * self.clock.remaining()
        for tour in tours:
            kicks = int(KICKS_PER_CUSTOMER * len(tour) / self.problem.trucks)
            optimise_tour(self.problem, self.tour_space, tour, kicks, self.rng, deadline)
