"""The course of the search, unless the tours are long: found a population, breed it, and begin again."""

import math

from solvers.kernels.jit import Ints
from solvers.lns.founding import first_plan, split_plan
from solvers.lns.plan import Routes
from solvers.lns.population import EARLY, Population, draw
from solvers.lns.search import Schedule, Search

MOST_MEMBERS = 120
FEWEST_MEMBERS = 5  # fewer do worse than one long run
LONG_RUN_EARLY = 0.06
SHORTEST_RUN = 30  # steps for each customer
DRONE_BIAS = (0.7, 1.4)
START_HOT = 0.2  # keeps the shape of a given plan


def solve_small(population: Population, start: Routes | None) -> None:
    tour = first_plan(population.searches[0], start)
    while not population.crew.over:
        _found(population, tour, start)
        population.breed()


def _found(population: Population, first_tour: Ints, start: Routes | None) -> None:
    """Share a part of the budget evenly between more members and longer runs, or give it all to one."""
    crew, style, members, customers = population.crew, population.style, population.members, len(first_tour)
    share = style.founding_share * (1 - crew.spent)
    affordable = share * population.affordable_steps / customers
    length = max(math.sqrt(affordable * style.depth), SHORTEST_RUN)
    alone = affordable / length < max(FEWEST_MEMBERS, customers / style.customers_per_member)
    until = crew.spent + share
    members.clear()

    def work(search: Search) -> None:
        while (not members or (crew.spent < until and len(members) < MOST_MEMBERS)) and not crew.over:
            first = not members and search is population.searches[0]
            run = Schedule(length * customers, draw(search.random, style.hot), draw(search.random, EARLY))
            run = Schedule(math.inf, style.long_hot, LONG_RUN_EARLY) if alone else run
            if first and start:
                search.adopt(start)
                run = run._replace(hot=START_HOT)
            elif not style.from_tour:
                search.adopt(Routes([], []))
            elif first and not population.starts:
                search.adopt(split_plan(search, first_tour, 1.0))
            else:
                search.adopt(split_plan(search, search.nearest_tour(2), draw(search.random, DRONE_BIAS)))
            population.add(search.keep(search.anneal(run)))

    population.share_scales()
    crew.together(work, population.searches)
