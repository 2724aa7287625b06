"""`lns`: anneal plans from different starts, breed them, and start again when they have all become alike.

An iteration is one ruin-and-recreate step.
"""

import math
from random import Random

from instance_gen import Instance
from solvers.budget import Clock
from solvers.contract import Outcome, Parameters, Report
from solvers.kernels.construction import is_better
from solvers.kernels.problem import problem_of
from solvers.lns.crossover import alternating_cycles, trade_edges
from solvers.lns.search import Member, Schedule, Search
from solvers.solution import Solution

STEPS_PER_SECOND = 350_000  # only for planning; the clock has the last word
FOUNDING_SHARE = 0.25
MOST_MEMBERS = 120
# A population smaller than these allow does worse than one long run.
FEWEST_MEMBERS, CUSTOMERS_PER_MEMBER = 5, 40
ONE_LONG_RUN = Schedule(math.inf, hot=0.6, early=0.06)
SHORTEST_RUN = 30  # steps for each customer
# Steps for each customer of a run, for each member. Several trucks take longer to settle.
DEPTH, FLEET_DEPTH = 1, 10
BARREN_CHILDREN = 10  # for each member, in a row
CHILD_STEPS, CHILD_STEPS_PER_CUSTOMER, CHILD_HOT = 400, 20, 0.1

# Each run draws from these ranges, since no one value suits every kind of instance.
HOT = (0.4, 1.6)
EARLY = (0.04, 0.2)
DRONE_BIAS = (0.7, 1.4)


def lns(instance: Instance, params: Parameters, clock: Clock, seed: int, report: Report) -> Outcome:
    if not instance.customers:
        report(Solution(), 0.0)
        return Outcome(iterations=0)
    search = Search(problem_of(instance), clock, seed, report)
    population = Population(search, Random(seed))
    try:
        while not search.over:
            population.found()
            population.breed()
    finally:
        search.publish()
    counters = {"starts": population.starts, "children": population.children}
    return Outcome(iterations=search.steps, counters=counters)


class Population:
    def __init__(self, search: Search, random: Random) -> None:
        self.search, self.random = search, random
        self.members: list[Member] = []
        self.starts = self.children = 0

    def found(self) -> None:
        """Share a part of the budget evenly between more members and longer runs, or give it all to one."""
        search = self.search
        share = FOUNDING_SHARE * (1 - search.spent)
        budget = search.clock.iterations or STEPS_PER_SECOND * (search.clock.seconds or 0)
        affordable = share * budget / search.customers
        length = math.sqrt(affordable * (FLEET_DEPTH if search.problem.trucks > 1 else DEPTH))
        length = max(length, SHORTEST_RUN)
        alone = affordable / length < max(FEWEST_MEMBERS, search.customers / CUSTOMERS_PER_MEMBER)
        until, self.members = search.spent + share, []
        while not self.members or (search.spent < until and len(self.members) < MOST_MEMBERS):
            tour = search.nearest_tour(2) if self.starts else search.first_tour
            routes = search.start_from(tour, self._draw(DRONE_BIAS) if self.starts else 1.0)
            if alone:
                schedule = ONE_LONG_RUN
            else:
                schedule = Schedule(length * search.customers, self._draw(HOT), self._draw(EARLY))
            self.members.append(search.anneal(routes, schedule))
            self.starts += 1

    def breed(self) -> None:
        """A child that beats its mother takes her place. The worst members leave as the budget runs out."""
        search, members = self.search, self.members
        size, begun, barren = len(members), search.spent, 0
        while len(members) > 1 and barren < BARREN_CHILDREN * len(members) and not search.over:
            members.sort(key=lambda member: member[:2])
            if len(members) > 2 + size * (1 - search.spent) / (1 - begun):
                members.pop()
            mother, father = self.random.sample(range(len(members)), 2)
            child = self._child(members[mother], members[father])
            barren += 1
            if child is None:
                members.pop(max(mother, father))
            elif is_better(child[:2], members[mother][:2], search.problem.epsilon):
                members[mother], barren = child, 0

    def _child(self, mother: Member, father: Member) -> Member | None:
        """None if the parents are the same."""
        problem = self.search.problem
        cycles = alternating_cycles(problem, mother.routes, father.routes, self.random)
        if not cycles:
            return None
        [cycle] = self.random.choices(cycles, [math.sqrt(len(cycle)) for cycle in cycles])
        routes, touched = trade_edges(problem, mother.routes, cycle)
        self.children += 1
        steps = CHILD_STEPS + CHILD_STEPS_PER_CUSTOMER * len(touched)
        return self.search.anneal(routes, Schedule(steps, CHILD_HOT, self._draw(EARLY), touched))

    def _draw(self, limits: tuple[float, float]) -> float:
        return limits[0] * (limits[1] / limits[0]) ** self.random.random()
