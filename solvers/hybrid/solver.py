"""Algorithms 6 and 9 as one loop.

The entry point says how the sequence is rebuilt, and the class of the parameters how it is split.
"""

import math
from collections import defaultdict
from functools import partial
from typing import Literal

import numpy as np

from instance_gen import Instance
from solvers.budget import Clock, now
from solvers.contract import Outcome, Report
from solvers.hybrid.giant_tour import best_insertion_sequence, neighbour_sequence, random_insertion_sequence
from solvers.hybrid.local_search import descend
from solvers.hybrid.parameters import HybridParameters
from solvers.hybrid.plan import Plan, lay_out, new_plan, retime, solution_of
from solvers.hybrid.split import Splitter
from solvers.kernels.construction import Costs, drone_gap_pct, is_better
from solvers.kernels.jit import kernel, wide
from solvers.kernels.problem import Problem, problem_of
from solvers.kernels.rng import Rng, new_rng
from solvers.kernels.tour import TourSpace, new_tour_space, optimise_tour

Rebuild = Literal["random insertion", "best insertion", "restart"]

RESTART_NEIGHBOURS = 3


def search(
    rebuild: Rebuild, instance: Instance, params: HybridParameters, budget: Clock, seed: int, report: Report
) -> Outcome:
    problem, rng, deadline = problem_of(instance), new_rng(seed), budget.deadline
    splitter, space = Splitter(problem, params, deadline), new_tour_space(problem)
    best, plan = new_plan(problem), new_plan(problem)
    totals: dict[str, float] = defaultdict(float)

    sequence = neighbour_sequence(problem, RESTART_NEIGHBOURS if rebuild == "restart" else 1, rng, deadline)
    lay_out(problem, best, splitter.drones, sequence, np.zeros(len(problem.times), np.int32))
    best_costs, kept_tours = _costs(best), problem.trucks
    report(solution_of(problem, best), best_costs[0])
    while True:
        started = now()
        split_cost, truck_of = splitter.split(sequence, best_costs[0])
        split = now()
        if truck_of is None:  # The solution behind UB1.
            plan = Plan._make(array.copy() for array in best)
        else:
            lay_out(problem, plan, splitter.drones, sequence, truck_of)
            totals["drone_gap_pct"] += drone_gap_pct(splitter.drones)
        _optimise_tours(problem, plan, space, params.kicks_per_customer, rng, deadline)
        optimised = now()
        order = plan.finish.argsort(kind="stable").astype(np.int32)
        while not descend(problem, plan, order, budget.slice_end(), deadline):
            pass
        totals["local_search_seconds"] += now() - optimised
        totals["reoptimise_seconds"] += optimised - split
        totals["split_seconds"] += split - started
        totals["split_cost"] += split_cost

        if is_better(costs := _costs(plan), best_costs, problem.epsilon):
            best, plan, best_costs, kept_tours = plan, best, costs, problem.trucks
            report(solution_of(problem, best), costs[0])
        else:
            kept_tours = max(0, kept_tours - 1)
        if budget.expired(splitter.tally.splits):
            return Outcome(iterations=splitter.tally.splits, counters=_counters(splitter, totals))

        if rebuild == "random insertion":
            sequence = random_insertion_sequence(problem, best, rng, deadline)
        elif rebuild == "best insertion":
            sequence = best_insertion_sequence(problem, best, kept_tours, rng, deadline)
        else:
            sequence = neighbour_sequence(problem, RESTART_NEIGHBOURS, rng, deadline)


hm = partial(search, "random insertion")
hmb = partial(search, "best insertion")
ms = partial(search, "restart")


def _costs(plan: Plan) -> Costs:
    """On equal makespans, the solution that takes less time in all wins."""
    finish = plan.finish.tolist()
    return max(finish), math.fsum(finish)


@kernel
def _optimise_tours(
    problem: Problem, plan: Plan, space: TourSpace, kicks_per_customer: float, rng: Rng, deadline: float
) -> None:
    for truck in range(problem.trucks):
        tour = plan.stops[plan.start[truck] + 1 : plan.start[truck + 1]]
        optimise_tour(problem, space, tour, math.ceil(kicks_per_customer * len(tour)), rng, deadline)
    retime(problem, plan, wide(0), problem.trucks)


def _counters(splitter: Splitter, totals: dict[str, float]) -> dict[str, float]:
    tally, made, kept = splitter.tally, splitter.labels.made[0], splitter.labels.kept[0]
    means = {name: totals[name] / tally.splits for name in ("split_cost", "drone_gap_pct")}
    return tally.counters(made, pruned=made - kept, kept=kept) | totals | means
