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
from solvers.lns.plan import Plan, Routes, copy_plan, load_routes, new_plan, routes_of
from solvers.lns.reconnect import new_mileposts
from solvers.lns.start import cut_tour, deal_flights, split_tour
from solvers.lns.workspace import new_workspace
from solvers.solution import Solution

SLICE_STEPS = 4000

KNOBS = dict(strings=3, flights=5, longest=14, far_flight=0.3, far_string=0.2, truck_only=0.1, blur_low=0.25, blur_span=8,
    pooled=0.5, everywhere=5, anchors=0.5, wanted=8, blink=40, sweep=0.5, adapt=0.1, late=0.5, max_price=2, full=32, quick=3)
T = dict(early=0.3, drone_early=0.25, lateness=0.1, hot=0.5, cold=0.02, kicks=0.2, first=0.35, length=100, child=30, child_hot=0.1,
    child_min=500, pop=30, bias=0.3, verbose=0, solo=3)


class Member(NamedTuple):
    makespan: float
    work: float
    routes: Routes


class Search:
    def __init__(self, problem: Problem, clock: Clock, seed: int, report: Report) -> None:
        self.problem, self.clock, self.report = problem, clock, report
        self.customers = len(problem.times) - 1
        self.rng = new_rng(seed)
        self.plan, self.best, self.record = new_plan(problem), new_plan(problem), new_plan(problem)
        self.record.loads[:] = self.reported = math.inf
        self.steps = 0
        self.next_report = 0.0
        self.tour_space = new_tour_space(problem)
        self.posts = new_mileposts(problem)
        self.first_tour = self.nearest_tour(1)
        self._adopt(Routes(cut_tour(problem, self.first_tour), deal_flights(problem, [])))
        self.space = new_workspace(problem, self.plan, self.rng, clock.deadline)
        self.space.knobs[:len(KNOBS)] = list(KNOBS.values())
        self.price = 1.0
        self.edge = 1.0

    @property
    def spent(self) -> float:
        """The share of the budget that is gone."""
        clock = self.clock
        return self.steps / clock.iterations if clock.iterations else clock.elapsed() / (clock.seconds or 1)

    def nearest_tour(self, choices: int) -> Ints:
        tour = np.arange(1, self.customers + 1, dtype=np.int32)
        nearest_neighbour(self.problem.times, tour, choices, self.rng, self.clock.deadline)
        return tour

    def start_from(self, tour: Ints, bias: float) -> Routes:
        self._optimise(tour, T["kicks"])
        legs = self.problem.times[np.append(0, tour), np.append(tour, 0)]
        # A few long legs say nothing about the size of a typical change.
        self.edge = float(np.minimum(legs, np.quantile(legs, 0.95)).mean()) or float(legs.mean()) or 1.0
        routes, price = split_tour(self.problem, tour, bias, self.clock.deadline)
        self.price = min(2 * price, 1.0)
        return routes

    def anneal(self, routes: Routes, steps: float, hot: float, focus: Collection[int] = ()) -> Member:
        """Cool from `hot` over `steps` steps, or faster if the budget would end first."""
        self._adopt(routes)
        space = self.space._replace(focus=np.array(sorted(focus), np.uint32)) if focus else self.space
        first_step, first_spent = self.steps, self.spent
        progress, polish_at = 0.0, math.inf if focus else 0.6
        while progress < 1 and not self.clock.expired(self.steps):
            count = min(SLICE_STEPS, first_step + steps - self.steps, (self.clock.iterations or math.inf) - self.steps)
            done = self.steps - first_step
            ahead = min(1.0, max((done + count) / steps, progress * (done + count) / max(done, 1)))
            cooling = Cooling(
                math.ceil(count),
                self.edge * hot * (T["cold"] / hot) ** progress,
                self.edge * hot * (T["cold"] / hot) ** ahead,
                self.clock.deadline,
            )
            prices = Prices(0.0, T["early"], T["lateness"] * self.edge, self.price, T["drone_early"])
            made, self.price = anneal(self.problem, self.plan, self.best, space, self.posts, prices, cooling)
            self.steps += made
            self._offer(self.best)
            progress = max((self.steps - first_step) / steps, (self.spent - first_spent) / (1 - first_spent))
            if progress >= polish_at:
                self._polish()
                polish_at = math.inf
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
        self._offer(self.best)

    def _offer(self, plan: Plan) -> None:
        if plan.loads.max() < self.record.loads.max() - self.problem.epsilon:
            copy_plan(plan, self.record)
        if now() >= self.next_report:
            self.publish()

    def _polish(self) -> None:
        routes = routes_of(self.plan)
        tours = [np.array(tour, np.int32) for tour in routes.trucks]
        for tour in tours:
            self._optimise(tour, T["kicks"] / self.problem.trucks)
        load_routes(self.problem, self.plan, Routes([tour.tolist() for tour in tours], routes.drones))

    def _optimise(self, tour: Ints, kicks_per_customer: float) -> None:
        deadline = now() + 0.15 * self.clock.remaining()
        optimise_tour(self.problem, self.tour_space, tour, int(kicks_per_customer * len(tour)), self.rng, deadline)
