"""Simulated annealing over ruin-and-recreate steps."""

import math
from typing import NamedTuple

from solvers.kernels.clock import now
from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import uniform
from solvers.lns.drones import level_drones
from solvers.lns.journal import begin, roll_back
from solvers.lns.objective import (
    Prices,
    drones_cost,
    is_better,
    latest_and_total,
    pooled_drone_cost,
    score,
    trucks_cost,
)
from solvers.lns.plan import Plan, copy_plan, measure
from solvers.lns.reconnect import Mileposts, reconnect
from solvers.lns.recreate import recreate
from solvers.lns.ruin import ruin
from solvers.lns.workspace import Workspace

BLOCK = 50
TARGET_SHARE = 1 - 1e-8
STEPS_BETWEEN_SWEEPS = 0.5  # for each customer in focus
PRICE_STEP, LEAST_PRICE, MOST_PRICE = 0.1, 1e-3, 2.0
TRIES_FOR_A_RECORD, TRIES_OTHERWISE = 32, 3


class Cooling(NamedTuple):
    """A stretch of an annealing schedule."""

    steps: int
    hot: float
    cold: float
    deadline: float


@kernel
def anneal(
    problem: Problem,
    plan: Plan,
    best: Plan,
    space: Workspace,
    posts: Mileposts,
    prices: Prices,
    cooling: Cooling,
) -> tuple[int, float]:
    """Walk on from `plan` and keep the best in `best`. Returns the steps made and the drones' new price."""
    done, price, unswept = 0, prices.drone, len(space.focus)
    measure(problem, plan)
    while done < cooling.steps and now() < cooling.deadline:
        temperature = cooling.hot * (cooling.cold / cooling.hot) ** (done / cooling.steps)
        _keep_if_better(problem, plan, best)
        prices = Prices(
            score(best)[0] * TARGET_SHARE, prices.early, prices.lateness, price, prices.drone_early
        )
        if unswept >= len(space.focus) * STEPS_BETWEEN_SWEEPS:
            reconnect(problem, plan, space, posts, prices, temperature)
            unswept = 0
        steps, late_share = _walk(problem, plan, best, space, prices, temperature, cooling.steps - done)
        done, unswept = done + steps, unswept + steps
        # The right price has the drones late about as often as not.
        price = min(max(price * math.exp(PRICE_STEP * (late_share - 0.5)), LEAST_PRICE), MOST_PRICE)
    return done, price


@kernel
def _keep_if_better(problem: Problem, plan: Plan, best: Plan) -> None:
    if is_better(score(plan), score(best), problem.epsilon):
        measure(problem, plan)
        if is_better(score(plan), score(best), problem.epsilon):
            copy_plan(plan, best)


@kernel
def _walk(
    problem: Problem, plan: Plan, best: Plan, space: Workspace, prices: Prices, temperature: float, most: int
) -> tuple[int, float]:
    """A block of steps at fixed prices. Returns their number, and in what share a drone was late."""
    steps, late = min(BLOCK, most), 0
    cost, record = trucks_cost(prices, plan) + drones_cost(prices, plan), score(best)
    for _ in range(steps):
        begin(plan, space.journal)
        count, gaps = ruin(problem, plan, space)
        recreate(problem, plan, space, prices, count, gaps)
        limit = cost - temperature * math.log(1.0 - uniform(space.rng))
        changed = _settled_cost(problem, plan, space, prices, limit)
        if is_better(score(plan), record, problem.epsilon):
            _keep_if_better(problem, plan, best)
            record = score(best)
        if changed <= limit:
            cost = changed
        else:
            roll_back(plan, space.journal)
        late += latest_and_total(plan, problem.trucks, len(plan.loads))[0] > prices.target
    return steps, late / steps


@inline_kernel
def _settled_cost(problem: Problem, plan: Plan, space: Workspace, prices: Prices, limit: float) -> float:
    """The plan's cost, after levelling the drones if that could bring it under `limit` or set a record."""
    driving = trucks_cost(prices, plan)
    cost = driving + drones_cost(prices, plan)
    if problem.drones < 2:
        return cost
    last_drone, flown = latest_and_total(plan, problem.trucks, len(plan.loads))
    if last_drone <= prices.target or driving + pooled_drone_cost(prices, flown, problem.drones) > limit:
        return cost
    last_truck = latest_and_total(plan, wide(0), problem.trucks)[0]
    if max(last_truck, flown / problem.drones) <= prices.target:
        level_drones(problem, plan, space, prices.target, wide(TRIES_FOR_A_RECORD))
    elif cost > limit:
        level_drones(problem, plan, space, prices.target, wide(TRIES_OTHERWISE))
    return driving + drones_cost(prices, plan)
