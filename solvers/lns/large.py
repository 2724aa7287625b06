"""The course of the search when tours are long: settle their shapes first, and their details afterwards."""

import math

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
from solvers.lns.small import solve_small

T = dict(
    districts=200,
    outlines=0.2,
    outline_steps=200_000,
    trial=30,
    trial_hot=0.6,
    elder=0.15,
    elder_hot=1.0,
    width=0.005,
    clones=0.2,
    clone_steps=30,
    clone_hot=1.0,
    final=0.06,
    final_hot=0.1,
    early=0.1,
    log=False,
    most=60,
)


def log(population, what):
    if T["log"]:
        ms = [round(float(m.plan.vehicles["time"].max())) for m in population.members]
        print(
            f"  {what} {population.crew.spent:.2f} steps={population.crew.steps} ch={population.children} n={len(ms)}",
            ms[:12],
            round(population.crew.record[0].value, 1),
        )


def solve_large(population: Population, start: Routes | None) -> None:
    crew, members, lead = population.crew, population.members, population.searches[0]
    tour = first_plan(lead, start)
    routes = split_plan(lead, tour, 1.0)
    makespan = lead.adopt(routes).value
    lead.drone_weight = lead.tolls.drone / 2
    population.share_scales()
    width = max(T["width"] * makespan / lead.edge, 0.5)
    customers = len(tour)
    driven = np.concatenate(routes.trucks).astype(np.int32)
    trial = Schedule(T["trial"] * customers, T["trial_hot"], T["early"], width)
    log(population, "split")
    if crew.day.trucks > 1:

        def sketch(search: Search) -> None:
            while (crew.spent < T["outlines"] or not members) and not crew.over:
                search.adopt(Routes(_outlined(search, driven), routes.drones))
                population.add(search.keep(search.anneal(trial)))

        crew.together(sketch, population.searches)
    population.add(lead.keep(lead.anneal(trial) if lead.adopt(routes) else 0))
    log(population, "outlines")
    members.sort(key=lambda member: member.score)
    elder = members[0]
    if crew.day.trucks > 1 and T["elder"]:
        members[:] = [elder]
        until = crew.spent + T["elder"]

        def mature(search: Search) -> None:
            search.resume(elder)
            population.add(
                search.keep(search.anneal(Schedule(math.inf, T["elder_hot"], T["early"], width, until=until)))
            )

        crew.together(mature, population.searches)
        log(population, "elder")
    while crew.spent < 1 - T["final"] and not crew.over:
        members.sort(key=lambda member: member.score)
        del members[1:]
        elder = members[0]
        until = crew.spent + (1 - T["final"] - crew.spent) * T["clones"] / 0.6

        def clone(search: Search) -> None:
            while (len(members) < 3 or crew.spent < until) and len(members) < T["most"] and not crew.over:
                search.resume(elder)
                run = Schedule(T["clone_steps"] * customers, T["clone_hot"], T["early"], width)
                population.add(search.keep(search.anneal(run)))

        crew.together(clone, population.searches)
        log(population, "clones")
        population.breed(width, 1 - T["final"])
        log(population, "bred")

    def finish(search: Search) -> None:
        search.resume(members[0])
        search.anneal(Schedule(math.inf, T["final_hot"], T["early"]))

    crew.together(finish, population.searches)
    log(population, "final")


def _outlined(search: Search, driven: Ints) -> list[list[int]]:
    outline = outline_of(search.problem, driven, T["districts"], search.random.randrange(len(driven)))
    clock = Clock(Budget(iterations=T["outline_steps"]))
    crew = Crew(plain_day(outline.problem, math.inf), clock, lambda *_, **__: None, 1)
    solve_small(Population(crew, search.random.getrandbits(62)), None)
    search.crew.steps += crew.steps
    tours = outline.tours(routes_of(crew.record[1], outline.problem.trucks))
    search.optimise(tours, search.style.kicks)
    if T["log"]:
        print("   outline", round(crew.record[0].value))
    return [tour.tolist() for tour in tours]
