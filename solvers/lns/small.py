"""The course of the search, unless the tours are long: found a population, breed it, and begin again."""

import math
from itertools import cycle, islice
from statistics import geometric_mean

from solvers.kernels.jit import Ints
from solvers.lns.founding import first_plan, split_plan
from solvers.lns.plan import Routes
from solvers.lns.population import EARLY, Population, draw
from solvers.lns.search import Schedule, Search
from solvers.lns.style import styles_in_turn

MOST_MEMBERS = 120
FEWEST_MEMBERS = 5  # fewer do worse than one long run
LONG_RUN_EARLY = 0.06
DRONE_BIAS = (0.7, 1.4)
START_HOT = 0.2  # keeps the shape of a given plan
ROUNDED_SHARE = 0.8  # of the time for breeding
LEVELLING = Schedule(15, hot=0.1, early=0.1)  # steps for each customer
FEWEST_LEVELLED = 6


def solve_small(population: Population, start: Routes | None) -> None:
    tour = first_plan(population.searches[0], start)
    styles = cycle(styles_in_turn(population.crew.day))
    while not population.crew.over:
        population.restyle(next(styles))
        _found(population, tour, start)
        if population.style.widths and not population.crew.over:
            _breed_rounded(population)
            _level(population)
        population.breed()


def _found(population: Population, first_tour: Ints, start: Routes | None) -> None:
    """Share a part of the budget evenly between more members and longer runs, or give it all to one."""
    crew, style, members, customers = population.crew, population.style, population.members, len(first_tour)
    share = style.founding_share * (1 - crew.spent)
    affordable = share * population.affordable_steps / customers
    length = max(math.sqrt(affordable * style.depth), style.shortest_run)
    alone = affordable / length < max(FEWEST_MEMBERS, customers / style.customers_per_member)
    until, width = crew.spent + share, max(style.widths, default=0.0)
    members.clear()

    def work(search: Search) -> None:
        while (not members or (crew.spent < until and len(members) < MOST_MEMBERS)) and not crew.over:
            first = not members and search is population.searches[0]
            run = Schedule(length * customers, draw(search.random, style.hot), draw(search.random, EARLY))
            run = Schedule(math.inf, style.long_hot, LONG_RUN_EARLY) if alone else run._replace(width=width)
            if first and start:
                search.adopt(start)
                run = run._replace(hot=START_HOT)
            elif not style.from_tour:
                search.adopt(Routes([], []))
            elif first and not population.starts:
                search.adopt(split_plan(search, first_tour, 1.0))
            else:
                search.adopt(split_plan(search, search.nearest_tour(2), draw(search.random, DRONE_BIAS)))
            search.drone_weight = search.tolls.drone / 2
            population.add(search.keep(search.anneal(run)))

    population.share_scales()
    crew.together(work, population.searches)


def _breed_rounded(population: Population) -> None:
    """A better part of a tour seldom pays at once, as it upsets the balance with the drones. Here it does."""
    crew, lead, members = population.crew, population.searches[0], population.members
    widths, begun = population.style.widths, crew.spent
    lead.drone_weight = geometric_mean(member.drone_price for member in members)
    population.share_scales()
    for stage, width in enumerate(widths, 1):
        population.rescore(width)
        population.breed(width, until=begun + (1 - begun) * ROUNDED_SHARE * stage / len(widths), end=1.0)


def _level(population: Population) -> None:
    """Go over to the true makespan."""
    members, crew = population.members, population.crew
    elders = islice(cycle(members[:]), max(FEWEST_LEVELLED, len(members)))
    members.clear()

    def work(search: Search) -> None:
        run = LEVELLING._replace(steps=LEVELLING.steps * search.customers)
        while not crew.over and (elder := next(elders, None)):
            members.append(search.rerun(elder, run))

    crew.together(work, population.searches)
