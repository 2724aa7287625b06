"""One worker: one annealing run at a time, in slices, against the budget."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from solvers.budget import now
from solvers.kernels.construction import nearest_neighbour
from solvers.kernels.jit import Ints
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import new_tour_space, optimise_tour
from solvers.lns.anneal import Stretch, anneal
from solvers.lns.crew import Crew
from solvers.lns.crossover import Birth, cross, new_nursery
from solvers.lns.day import own_copy, problem_in
from solvers.lns.objective import Score, Shape, Tolls, plain_prices
from solvers.lns.plan import UNSERVED, Nodes, Plan, Routes, copy_plan, duplicate, new_plan, routes_of
from solvers.lns.reconnect import new_mileposts
from solvers.lns.routing import plan_of
from solvers.lns.style import Style
from solvers.lns.workspace import new_workspace

SLICE_STEPS = 4000
LONGEST_SLICE = 0.25  # seconds
KICKS_PER_CUSTOMER = 0.5
POLISH_AT = 0.6
TOUR_TIME_SHARE = 0.15
FIRST_TOLL = 10.0
AMPLE_ROOM, LEAST_ROOM = 0.5, 0.02  # by what share the makespan passes the longest round trip
NOBODY = np.zeros(0, np.uint32)


class Member(NamedTuple):
    score: Score
    plan: Plan  # never changed
    drone_price: float  # that its run had come to


class Schedule(NamedTuple):
    """An annealing run. Temperatures and widths are in typical edges."""

    steps: float
    hot: float
    early: float  # as in `Shape`
    width: float = 0.0
    focus: Nodes | None = None  # where to search, if not everywhere
    until: float = 1.0  # the share of the budget by which it must be cold
    forget: float = 0.0  # the share of the run in which no plan is kept, lest it end where it began


class Search:
    """`plan` walks, and `best` is the best of the current run."""

    def __init__(self, crew: Crew, style: Style, seed: int) -> None:
        problem = self.problem = problem_in(crew.day)
        self.crew, self.style, self.day = crew, style, own_copy(crew.day)
        self.customers = len(problem.times) - 1
        self.rng, self.random = new_rng(seed), Random(seed)
        self.plan = new_plan(len(problem.times), problem.trucks + problem.drones)
        self.best = duplicate(self.plan)
        self.space, self.marks = new_workspace(self.plan, style.reach, self.rng), new_mileposts(self.plan)
        self.nursery, self.tour_space = new_nursery(self.day), new_tour_space(problem)
        self.everyone: Nodes = np.arange(1, len(problem.times), dtype=np.uint32)
        self.tolls = Tolls(1.0, FIRST_TOLL, FIRST_TOLL, FIRST_TOLL)
        self.edge = self.drone_weight = 1.0
        trips = np.minimum(problem.times[0] + problem.times[:, 0], self.day.flights)
        self.longest_trip = float(trips[1:].max()) if problem.trucks > 1 and not style.priced else 0.0

    def nearest_tour(self, choices: int, customers: Sequence[int] | None = None) -> Ints:
        tour = np.array(range(1, self.customers + 1) if customers is None else customers, np.int32)
        nearest_neighbour(self.problem.times, tour, choices, self.rng, self.crew.clock.deadline)
        return tour

    def optimise(self, tours: list[Ints], kicks: float = KICKS_PER_CUSTOMER) -> None:
        deadline = now() + TOUR_TIME_SHARE * self.crew.clock.remaining()
        for tour in tours:
            optimise_tour(self.problem, self.tour_space, tour, int(kicks * len(tour)), self.rng, deadline)

    def polish(self) -> None:
        """Lin-Kernighan on each tour of `plan`."""
        routes = routes_of(self.plan, self.day.trucks)
        tours = [np.array(tour, np.int32) for tour in routes.trucks]
        self.optimise(tours, self.style.kicks)
        self.plan = plan_of(self.day, Routes([tour.tolist() for tour in tours], routes.drones))

    def adopt(self, routes: Routes, *, strict: bool = False) -> Score:
        """Make `plan` hold `routes`, and put in everyone else: if `strict`, only those who fit."""
        flights = [[each for each in trips if self.problem.eligible[each]] for trips in routes.drones]
        self.plan = plan_of(self.day, Routes(routes.trucks, flights))
        waiting = (np.flatnonzero(self.plan.stops["vehicle"][1:] == UNSERVED) + 1).tolist()
        self.random.shuffle(waiting)
        shape = self._shape(0.1, self.style.building_width)
        score = self._run(
            shape._replace(breaking=math.inf) if strict else shape,
            self._stretch(self.everyone)._replace(waiting=np.array(waiting, np.uint32), blur=1.0),
        )[2]
        if not strict:
            self.crew.offer(score, self.plan)
        return score

    def measured(self, routes: Routes) -> Plan:
        """Make `plan` hold just `routes`."""
        self.plan = plan_of(self.day, routes)
        self._run(self._shape(0.1, 0.0), self._stretch(self.everyone))
        return self.plan

    def resume(self, member: Member) -> None:
        copy_plan(member.plan, self.plan)

    def cross(self, mother: Member, father: Member, tries: int, early: float, width: float) -> Birth:
        """Make `plan` their child, but for the flights that `anneal` is to be given as `waiting`."""
        times = mother.plan.vehicles["time"][: self.day.trucks if width else None]
        # With a target of 0, all driving costs alike.
        target = 0.0 if self.style.priced else float(times.max())
        prices = plain_prices(target, self._shape(early, width), self.tolls)
        return cross(self.day, mother.plan, father.plan, self.plan, self.nursery, prices, tries, self.rng)

    def anneal(self, schedule: Schedule, waiting: Nodes = NOBODY) -> Score:
        """Cool `plan` over the schedule's steps, or faster if its time would end first. Scores `best`."""
        crew, local = self.crew, schedule.focus is not None
        shape = self._shape(schedule.early, schedule.width)
        stretch = self._stretch(self.everyone if schedule.focus is None else schedule.focus)
        stretch = stretch._replace(waiting=waiting)
        first_spent, done, progress, polished = crew.spent, 0, 0.0, local or not self.style.kicks
        while True:
            left = min(schedule.steps - done, crew.steps_left)
            count = max(0, math.ceil(min(SLICE_STEPS, left)))
            ahead = (done + count) / max(schedule.steps, 1)
            ahead = min(1.0, max(ahead, progress * (done + count) / max(done, 1)))
            cooling = min(1.0, self.style.cold / schedule.hot)
            hot, cold = (self.edge * schedule.hot * cooling**at for at in (progress, ahead))
            stretch = stretch._replace(steps=count, hot=hot, cold=cold, deadline=self._slice_end())
            made, score, true_score = self._run(shape, stretch)
            crew.count(made)
            crew.offer(true_score, self.best)
            done += made
            used = (crew.spent - first_spent) / max(schedule.until - first_spent, 1e-9)
            progress = max(done / max(schedule.steps, 1), used)
            if done >= schedule.steps or progress >= 1 or crew.over:
                return score
            stretch = stretch._replace(waiting=NOBODY, fresh=progress < schedule.forget)
            if not polished and progress >= POLISH_AT:
                self.polish()
                polished = True

    def rerun(self, member: Member, schedule: Schedule) -> Member:
        self.resume(member)
        return self.keep(self.anneal(schedule))

    def keep(self, score: Score) -> Member:
        return Member(score, duplicate(self.best), self.tolls.drone)

    def _run(self, shape: Shape, stretch: Stretch) -> tuple[int, Score, Score]:
        made, self.tolls, score, true_score = anneal(
            self.day, self.plan, self.best, self.space, self.marks, shape, self.tolls, stretch
        )
        return made, score, true_score

    def _shape(self, early: float, width: float) -> Shape:
        style, early = self.style, early * self._room()
        if width:
            return Shape(early, 0.0, early, style.breaking * self.edge, width * self.edge, self.drone_weight)
        return Shape(early, style.lateness * self.edge, style.drone_early, style.breaking * self.edge)

    def _room(self) -> float:
        """Near 0 if one far customer sets the makespan: other trucks' time must then count for little."""
        spare = self.crew.record[0].value / self.longest_trip - 1 if self.longest_trip else math.inf
        return min(max(spare / AMPLE_ROOM, LEAST_ROOM), 1.0)

    def _stretch(self, focus: Nodes) -> Stretch:
        span = min(len(focus), self.style.span) if focus is self.everyone else len(focus)
        deadline, share = self.crew.clock.deadline, self.style.broken_share
        return Stretch(0, 1.0, 1.0, deadline, focus, span, NOBODY, 0.0, True, True, share)

    def _slice_end(self) -> float:
        clock = self.crew.clock
        return math.inf if clock.iterations else min(clock.deadline, now() + LONGEST_SLICE)
