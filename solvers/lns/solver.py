"""`lns`: anneal plans from different starts, breed them, and start again when they have all become alike.

An iteration is one ruin-and-recreate step.
"""

from instance_gen import Instance
from solvers.budget import Clock
from solvers.contract import Outcome, Parameters, Report
from solvers.kernels.problem import problem_of
from solvers.lns.closest import closest
from solvers.lns.crew import Crew
from solvers.lns.day import day_of
from solvers.lns.large import solve_large
from solvers.lns.plan import Routes
from solvers.lns.population import Population
from solvers.lns.small import solve_small
from solvers.solution import Solution


def lns(
    instance: Instance,
    params: Parameters,
    clock: Clock,
    seed: int,
    report: Report,
    *,
    start: Solution | None = None,
    workers: int = 1,
) -> Outcome:
    """`start` may leave customers out, and may break rules."""
    if not instance.customers:
        report(Solution(), 0.0)
        return Outcome(iterations=0)
    crew = Crew(day_of(instance, problem_of(instance), clock.deadline), clock, report, workers)
    population = Population(crew, seed)
    try:
        (solve_large if population.style.large else solve_small)(population, _routes_in(start))
    finally:
        crew.publish()
    nearest = None if crew.has_solution else crew.record[1]
    return Outcome(
        iterations=crew.steps,
        counters={"starts": population.starts, "children": population.children},
        closest=nearest and closest(population.searches[0], nearest),
    )


def _routes_in(start: Solution | None) -> Routes | None:
    if start is None:
        return None
    return Routes([tour for tour in start.trucks if tour], [trips for trips in start.drones if trips])
