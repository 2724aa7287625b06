"""PyVRP 0.14 (pip install pyvrp) as a user's solver, for every rule under the cost objective.

It is PyVRP's own iterated local search, put together here because `pyvrp.solve` fixes the neighbours and the
first penalties, and both cost it several percent on days with drones.
"""

import itertools
import random
from collections.abc import Callable, Mapping

import pyvrp
from pyvrp import search
from pyvrp_model import plan_of, problem_data

import pdsbench

DEFAULTS = {"neighbours": 30, "flown_neighbours": 10, "history": 100}
# PyVRP's penalties start at 50,000 and would need 40,000 iterations to come down to a useful level.
FIRST_PENALTY = 10.0
PENALTIES = pyvrp.PenaltyParams(solutions_between_updates=50, min_penalty=0.01)
ITERATIONS_BETWEEN_NEIGHBOURS = 200

Neighbours = dict[pyvrp.Activity, list[pyvrp.Activity]]
Report = Callable[[pdsbench.Solution], None]


def solve(
    instance: pdsbench.Instance, params: Mapping[str, int], budget: pdsbench.Clock, seed: int, report: Report
) -> pdsbench.Outcome:
    if instance.rules.objective != "cost":
        raise pdsbench.InputError("PyVRP cannot minimise the makespan: give the instance the objective cost.")
    if unknown := set(params) - set(DEFAULTS):
        raise pdsbench.InputError(f"The parameters are {', '.join(DEFAULTS)}, not {min(unknown)}.")
    params, data = {**DEFAULTS, **params}, problem_data(instance)

    nearest = nearest_by_road(data, params["neighbours"])
    local_search = search.LocalSearch(data, pyvrp.RandomNumberGenerator(seed=seed % 2**32), nearest)
    for operator in search.OPERATORS:
        if operator.supports(data):
            local_search.add_operator(operator(data))
    first_penalties = ([FIRST_PENALTY] * data.num_load_dimensions, FIRST_PENALTY, FIRST_PENALTY)
    penalties = pyvrp.PenaltyManager(first_penalties, PENALTIES)
    # From no routes it inserts each customer at its best place, which beats its random start.
    start = local_search(pyvrp.Solution(data, []), penalties.cost_evaluator(), exhaustive=True)

    watcher = Watcher(instance, local_search, nearest, params["flown_neighbours"], seed, report)
    watcher.on_best(start)
    settings = pyvrp.IteratedLocalSearchParams(history_length=params["history"], callbacks=watcher)
    done = itertools.count()
    result = pyvrp.IteratedLocalSearch(data, penalties, local_search, start, settings).run(
        stop=lambda _: budget.expired(next(done)), collect_stats=False
    )
    return pdsbench.Outcome(iterations=result.num_iterations)


solve.takes_rules = True


def nearest_by_road(data: pyvrp.ProblemData, count: int) -> Neighbours:
    """By the drones' cheap arcs, everyone's neighbours would be the customers nearest the depot."""
    trucks_only = data.replace(
        vehicle_types=data.vehicle_types()[:1],
        distance_matrices=data.distance_matrices()[:1],
        duration_matrices=data.duration_matrices()[:1],
    )
    return search.compute_neighbours(trucks_only, search.NeighbourhoodParams(num_neighbours=count))


class Watcher(pyvrp.IteratedLocalSearchCallbacks):
    """Reports each better plan, and keeps the drones within reach of the search."""

    def __init__(
        self,
        instance: pdsbench.Instance,
        local_search: search.LocalSearch,
        nearest: Neighbours,
        flown_neighbours: int,
        seed: int,
        report: Report,
    ) -> None:
        self.eligible, self.rng, self.report = instance.eligible, random.Random(seed), report
        # Not `local_search.neighbours`, whose items are freed when it is next set.
        self.local_search, self.nearest = local_search, nearest
        self.flown_neighbours = flown_neighbours if instance.drones else 0
        self.iterations = itertools.count()

    def on_best(self, best: pyvrp.Solution) -> None:
        plan = plan_of(best)
        if best.is_feasible() and all(self.eligible[node] for flights in plan.drones for node in flights):
            self.report(plan)

    def on_iteration(self, current: pyvrp.Solution, *_: object) -> None:
        """A customer moves only beside a neighbour, so each that may fly gets some who fly now."""
        if self.flown_neighbours and next(self.iterations) % ITERATIONS_BETWEEN_NEIGHBOURS == 0:
            nodes = {node for flights in plan_of(current).drones for node in flights}
            flown = [client for client in self.nearest if client.idx + 1 in nodes]
            self.local_search.neighbours = {
                client: nearest + self._some_of(flown, client) for client, nearest in self.nearest.items()
            }

    def _some_of(self, flown: list[pyvrp.Activity], client: pyvrp.Activity) -> list[pyvrp.Activity]:
        count = min(self.flown_neighbours, len(flown)) if self.eligible[client.idx + 1] else 0
        return [other for other in self.rng.sample(flown, count) if other.idx != client.idx]
