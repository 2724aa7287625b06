"""The course of the search when tours are long: settle their shapes first, and their details afterwards.

Long tours can be levelled at little cost, so until the last run the makespan is rounded off (`objective`).
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.budget import Budget, Clock
from solvers.kernels.jit import Ints
from solvers.lns.crew import Crew
from solvers.lns.day import plain_day
from solvers.lns.founding import first_plan, split_plan
from solvers.lns.outline import outline_of
from solvers.lns.plan import Routes, routes_of
from solvers.lns.population import Population
from solvers.lns.search import Member, Schedule, Search
from solvers.lns.small import START_HOT, solve_small

# By what share of the budget each phase ends.
SKETCHED, MATURED = 0.22, 0.6
MANY_TRUCKS = 11
FEWEST_CLONES, MOST_CLONES = 3, 100
DISTRICTS = 200
OUTLINE_STEPS, OUTLINE_SHARE = 200_000, 0.04
SHAPING_WIDTH, BREEDING_WIDTH = 0.04, 0.01  # of the makespan
LEAST_WIDTH = 0.05  # in typical edges
EARLY = 0.1
# Steps are for each customer.
TRIAL = Schedule(30, hot=0.6, early=EARLY)
MATURING = Schedule(math.inf, hot=2.0, early=EARLY)
CLONING = Schedule(3, hot=0.4, early=EARLY, forget=0.5)
CLONING_KICKS = 0.05
SHAKING = Schedule(10, hot=1.2, early=EARLY, forget=0.5)
LEVELLING = Schedule(math.inf, hot=0.1, early=EARLY)


class _Tuning(NamedTuple):
    """What depends on the number of trucks."""

    bred: float = 0.95  # the share of the budget by which breeding ends
    cloning_share: float = 0.55  # of the time left for breeding
    shaken_share: float = 0.5  # of the clones
    cloning: Schedule = CLONING
    levelling: Schedule = LEVELLING


def _tuning_for(trucks: int) -> _Tuning:
    if trucks <= 1:  # One tour gains more from many clones than from good ones.
        return _Tuning(cloning_share=0.7, shaken_share=0.0, cloning=CLONING._replace(steps=0))
    if trucks >= MANY_TRUCKS:  # Many tours take longer to level, and more heat.
        return _Tuning(bred=0.8, levelling=LEVELLING._replace(hot=0.4))
    return _Tuning()


def solve_large(population: Population, start: Routes | None) -> None:
    crew, lead = population.crew, population.searches[0]
    tour = first_plan(lead, start)
    if crew.over:
        return
    routes = split_plan(lead, tour, 1.0)
    edges = lead.adopt(routes).value / lead.edge
    course = _Course(population, max(SHAPING_WIDTH * edges, 0.5))
    lead.drone_weight = lead.tolls.drone / 2
    population.share_scales()
    course.add(lead, TRIAL)
    if start:
        lead.adopt(start)
        course.add(lead, TRIAL._replace(hot=START_HOT))
    if crew.day.trucks > 1:
        course.sketch(routes)
        course.mature(MATURED)
    course.narrow(max(BREEDING_WIDTH * edges, 0.5))
    bred = course.tuning.bred
    while crew.spent < bred and not crew.over:
        course.clone()
        population.breed(course.width, bred)
        course.narrow(max(course.width / 2, LEAST_WIDTH))
        course.mature((crew.spent + bred) / 2)
    course.level()


class _Course:
    def __init__(self, population: Population, width: float) -> None:
        self.population, self.crew, self.width = population, population.crew, width
        self.tuning = _tuning_for(self.crew.day.trucks)

    def add(self, search: Search, schedule: Schedule) -> None:
        run = schedule._replace(steps=schedule.steps * search.customers, width=self.width)
        self.population.add(search.keep(search.anneal(run)))

    def sketch(self, routes: Routes) -> None:
        """Try other ways to share the driven customers of `routes` among the trucks."""
        driven = np.concatenate(routes.trucks).astype(np.int32)

        def work(search: Search) -> None:
            while len(driven) > DISTRICTS and self.crew.spent < SKETCHED and not self.crew.over:
                search.adopt(Routes(self._outlined(search, driven), routes.drones))
                self.add(search, TRIAL)

        self.crew.together(work, self.population.searches)

    def mature(self, until: float) -> None:
        if self.crew.spent < until:
            self._from_the_best(lambda search, _: self.add(search, MATURING._replace(until=until)))

    def narrow(self, width: float) -> None:
        self.width = width
        self.population.rescore(width)

    def clone(self) -> None:
        """Plans that keep the best one's customers on each truck and find their own ways through them.

        Others are only shaken, so that the borders between the trucks vary too.
        """
        crew, members, tuning = self.crew, self.population.members, self.tuning
        until = crew.spent + tuning.cloning_share * (tuning.bred - crew.spent)

        def work(search: Search, elder: Member) -> None:
            routes = routes_of(elder.plan, crew.day.trucks)
            while len(members) < (MOST_CLONES if crew.spent < until else FEWEST_CLONES) and not crew.over:
                if tuning.shaken_share and search.random.random() < tuning.shaken_share:
                    search.resume(elder)
                    self.add(search, SHAKING)
                    continue
                tours = [search.nearest_tour(2, tour) for tour in routes.trucks]
                search.optimise(tours, CLONING_KICKS)
                search.adopt(Routes([tour.tolist() for tour in tours], routes.drones))
                self.add(search, tuning.cloning)

        self._from_the_best(work)

    def level(self) -> None:
        def work(search: Search, _: Member) -> None:
            search.anneal(self.tuning.levelling)

        self._from_the_best(work)

    def _from_the_best(self, job: Callable[[Search, Member], None]) -> None:
        """Drop all other members, and let each worker go on from that one."""
        members, searches = self.population.members, self.population.searches
        elder = min(members, key=lambda member: member.score)
        members[:] = [elder]
        for search in searches:
            search.resume(elder)
        if not self.crew.over:
            self.crew.together(lambda search: job(search, elder), searches)

    def _outlined(self, search: Search, driven: Ints) -> list[list[int]]:
        outline = outline_of(search.problem, driven, DISTRICTS, search.random.randrange(len(driven)))
        steps = math.ceil(min(OUTLINE_STEPS, OUTLINE_SHARE * self.population.affordable_steps))
        day, clock = plain_day(outline.problem, math.inf), Clock(Budget(iterations=steps))
        crew = Crew(day, clock, None, 1, self.crew)
        solve_small(Population(crew, search.random.getrandbits(62)), None)
        assert crew.record[1]
        tours = outline.tours(routes_of(crew.record[1], day.trucks))
        search.optimise(tours, search.style.kicks)
        return [tour.tolist() for tour in tours]
