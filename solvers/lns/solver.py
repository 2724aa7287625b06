"""`lns`: anneal a few plans from different starts, then breed them."""

import math
from random import Random

from instance_gen import Instance
from solvers.budget import Clock
from solvers.contract import Outcome, Parameters, Report
from solvers.kernels.problem import problem_of
from solvers.lns.crossover import alternating_cycles, trade_edges
from solvers.lns.search import Member, Search, T


def lns(instance: Instance, params: Parameters, clock: Clock, seed: int, report: Report) -> Outcome:
    search, random = Search(problem_of(instance), clock, seed, report), Random(seed)
    counters = {"starts": 0, "children": 0}
    try:
        while not counters["starts"] or not clock.expired(search.steps):
            population = _found(search, random, counters)
            _breed(search, population, random, counters)
    finally:
        search.publish()
    return Outcome(iterations=search.steps, counters=counters)


def _found(search: Search, random: Random, counters: dict[str, int]) -> list[Member]:
    population: list[Member] = []
    until = search.spent + T["first"] * (1 - search.spent)
    steps = T["length"] * search.customers
    affordable = search.clock.iterations or 4e5 * (search.clock.seconds or 0)
    if affordable * T["first"] < T["solo"] * steps:
        steps = math.inf
    while not population or (search.spent < until and len(population) < T["pop"]):
        tour = search.nearest_tour(2) if counters["starts"] else search.first_tour
        routes = search.start_from(tour, math.exp(random.uniform(-1, 1) * T["bias"]) if counters["starts"] else 1.0)
        population.append(search.anneal(routes, steps, T["hot"]))
        counters["starts"] += 1
    if T["verbose"]:
        print(f"{search.spent:.2f} price {search.price:.3f} edge {search.edge:.2f}", sorted(round(m.makespan, 2) for m in population))
    return population


def _breed(search: Search, population: list[Member], random: Random, counters: dict[str, int]) -> None:
    size, begun, barren = len(population), search.spent, 0
    while len(population) > 1 and not search.clock.expired(search.steps) and barren < 10 * len(population):
        population.sort()
        if len(population) > 2 + size * (1 - search.spent) / (1 - begun):
            population.pop()
        index, other = random.sample(range(len(population)), 2)
        mother, father = population[index], population[other]
        cycles = alternating_cycles(search.problem, mother.routes, father.routes, random)
        barren += 1
        if not cycles:
            population.pop(max(index, other))
            continue
        chosen = random.choices(cycles, [len(cycle) ** 0.5 for cycle in cycles])
        routes, touched = trade_edges(search.problem, mother.routes, chosen)
        child = search.anneal(routes, T["child_min"] + T["child"] * len(touched), T["child_hot"], touched)
        counters["children"] += 1
        if child[:2] < (mother.makespan - search.problem.epsilon, 0) or (child.makespan <= mother.makespan + search.problem.epsilon and child.work < mother.work - search.problem.epsilon):
            population[index], barren = child, 0
    if T["verbose"]:
        print(f"  {search.spent:.2f} price {search.price:.3f}", counters, sorted(round(m.makespan, 2) for m in population))
