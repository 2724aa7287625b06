"""Simulated annealing over ruin-and-recreate steps."""

import math
from typing import NamedTuple

from solvers.kernels.clock import now
from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.kernels.rng import below, uniform
from solvers.lns.day import Day
from solvers.lns.drones import level_drones
from solvers.lns.journal import begin, extra_cost, roll_back
from solvers.lns.load import is_priced, load_of
from solvers.lns.objective import (
    Prices,
    Score,
    Shape,
    Standing,
    Tolls,
    beats,
    flying_cost,
    load_cost,
    pooled_cost,
    prices_at,
    rounded_score,
    survey,
)
from solvers.lns.plan import Nodes, Plan, copy_plan
from solvers.lns.reconnect import Mileposts, reconnect
from solvers.lns.recreate import Mood, random_mood, recreate
from solvers.lns.routing import measure
from solvers.lns.ruin import ruin
from solvers.lns.workspace import Workspace

BLOCK = 50
STEPS_BETWEEN_SWEEPS = 1.0  # for each customer in focus
PRICE_STEP, LEAST_PRICE, MOST_PRICE = 0.1, 1e-3, 2.0
LEAST_TOLL, MOST_TOLL = 1e-2, 1e5
TRIES_FOR_A_RECORD, TRIES_OTHERWISE = 32, 3
FULL_SCANS = 2500


class Stretch(NamedTuple):
    """A part of an annealing run."""

    steps: int
    hot: float
    cold: float
    deadline: float
    focus: Nodes  # the customers around which to ruin, near ones together
    span: int  # a block of steps keeps to so many of them, whose times then stay in the processor's cache
    waiting: Nodes  # customers to put in first
    blur: float  # on their flights
    fresh: bool  # whether `best` is yet to be set
    sweep: bool  # whether to begin with reconnections
    breaking: float  # for what share of the time a rule should be broken


@kernel
def anneal(
    day: Day,
    plan: Plan,
    best: Plan,
    space: Workspace,
    marks: Mileposts,
    shape: Shape,
    tolls: Tolls,
    stretch: Stretch,
) -> tuple[int, Tolls, Score, Score]:
    """Walk on from `plan` and keep the best in `best`.

    Returns the steps made, the new tolls, and the score of `best`, rounded and true.
    """
    _measure_all(day, plan)
    _complete(day, plan, space, shape, tolls, stretch)
    if stretch.fresh:
        copy_plan(plan, best)
    focus, done = stretch.focus, 0
    interval = max(STEPS_BETWEEN_SWEEPS * len(focus), 0.05 * len(day.times))
    unswept = interval if stretch.sweep else 0.0
    while done < stretch.steps and now() < stretch.deadline:
        heat = stretch.hot * (stretch.cold / stretch.hot) ** (done / stretch.steps)
        prices = _reprice(day, plan, plan if shape.width > 0 else best, shape, tolls)
        if unswept >= interval:
            reconnect(day, plan, marks, focus, prices, heat, space.rng, stretch.deadline)
            _keep_if_better(day, plan, best, shape)
            unswept = 0.0
        first = below(space.rng, len(focus) - stretch.span + 1 + 2 * (stretch.span // 2)) - stretch.span // 2
        first = min(max(first, 0), len(focus) - stretch.span)
        steps = min(BLOCK, stretch.steps - done)
        broken = _walk(day, plan, best, space, prices, heat, focus[first : first + stretch.span], steps)
        done, unswept = done + steps, unswept + steps
        _keep_if_better(day, plan, best, shape)
        tolls = _adapted(tolls, broken, stretch.breaking)
    return done, tolls, rounded_score(day, best.vehicles, shape), survey(day, best.vehicles, math.inf).score


@kernel
def _measure_all(day: Day, plan: Plan) -> None:
    for vehicle in range(len(plan.vehicles)):
        measure(day, plan, vehicle)


@kernel
def _reprice(day: Day, plan: Plan, rival: Plan, shape: Shape, tolls: Tolls) -> Prices:
    """Set the target by the makespan of `rival`, and the cost of each vehicle of `plan`."""
    standing = survey(day, rival.vehicles, math.inf)
    last = standing.last_truck if shape.width > 0 else max(standing.last_truck, standing.last_drone)
    prices = prices_at(day.rules, last, shape, tolls)
    for index in range(len(plan.vehicles)):
        vehicle = plan.vehicles[index]
        vehicle.cost = load_cost(day.rules, prices, wide(index >= day.trucks), load_of(vehicle))
    return prices


@inline_kernel
def _complete(day: Day, plan: Plan, space: Workspace, shape: Shape, tolls: Tolls, stretch: Stretch) -> None:
    for index in range(len(stretch.waiting)):
        begin(space.journal)
        space.loose.customers[0], space.loose.count, space.loose.gap_count = stretch.waiting[index], 1, 0
        everywhere = index < FULL_SCANS and stretch.blur > 0 and now() < stretch.deadline
        recreate(
            day, plan, space, _reprice(day, plan, plan, shape, tolls), Mood(stretch.blur, False, everywhere)
        )
    if len(stretch.waiting):
        _measure_all(day, plan)


@kernel
def _keep_if_better(day: Day, plan: Plan, best: Plan, shape: Shape) -> None:
    record = rounded_score(day, best.vehicles, shape)
    if beats(rounded_score(day, plan.vehicles, shape), record, day.epsilon):
        _measure_all(day, plan)
        if beats(rounded_score(day, plan.vehicles, shape), record, day.epsilon):
            copy_plan(plan, best)


@inline_kernel
def _adapted(tolls: Tolls, broken: Tolls, breaking: float) -> Tolls:
    """The right price of a drone minute has the drones late about as often as not."""
    return Tolls(
        min(max(tolls.drone * math.exp(PRICE_STEP * (broken.drone - 0.5)), LEAST_PRICE), MOST_PRICE),
        _toll(tolls.heavy, broken.heavy - breaking),
        _toll(tolls.truck_late, broken.truck_late - breaking),
        _toll(tolls.drone_late, broken.drone_late - breaking),
    )


@kernel
def _toll(toll: float, too_often: float) -> float:
    return min(max(toll * math.exp(PRICE_STEP * too_often), LEAST_TOLL), MOST_TOLL)


@inline_kernel
def _walk(
    day: Day, plan: Plan, best: Plan, space: Workspace, prices: Prices, heat: float, focus: Nodes, steps: int
) -> Tolls:
    """A block of steps at fixed prices. Returns in what share of them each limit was passed."""
    record = survey(day, best.vehicles, math.inf).score
    passed = survey(day, plan.vehicles, prices.drone_deadline).broken
    drone = heavy = truck_late = drone_late = 0.0
    for _ in range(steps):
        begin(space.journal)
        ruin(day, plan, space, prices, wide(focus[below(space.rng, len(focus))]))
        recreate(day, plan, space, prices, random_mood(day, space.rng, prices))
        allowance = -heat * math.log(1.0 - uniform(space.rng))
        standing = survey(day, plan.vehicles, prices.drone_deadline)
        tries = _levelling_tries(day, plan, space, prices, standing, allowance)
        if tries:
            level_drones(day, plan, space, prices, tries)
            standing = survey(day, plan.vehicles, prices.drone_deadline)
        if prices.shape.width == 0 and beats(standing.score, record, day.epsilon):
            _keep_if_better(day, plan, best, prices.shape)
            record = survey(day, best.vehicles, math.inf).score
        if extra_cost(plan.vehicles, space.journal) <= allowance:
            passed = standing.broken
        else:
            roll_back(day, plan, space.journal)
        drone, heavy = drone + passed.drone, heavy + passed.heavy
        truck_late, drone_late = truck_late + passed.truck_late, drone_late + passed.drone_late
    return Tolls(drone / steps, heavy / steps, truck_late / steps, drone_late / steps)


@inline_kernel
def _levelling_tries(
    day: Day, plan: Plan, space: Workspace, prices: Prices, standing: Standing, allowance: float
) -> int:
    """How hard to level the drones: only if that could get the step accepted, or set a record."""
    if day.drones < 2 or standing.last_drone <= prices.drone_deadline:
        return 0
    extra = extra_cost(plan.vehicles, space.journal)
    hope = extra + pooled_cost(day.rules, prices, standing.flying, day.drones)
    for drone in range(day.trucks, len(plan.vehicles)):
        hope -= flying_cost(day.rules, prices, plan.vehicles[drone].time)
    if hope > allowance:
        return 0
    trucks_fit = is_priced(day.rules) or standing.last_truck <= prices.target
    if trucks_fit and standing.flying <= day.drones * prices.drone_deadline:
        return TRIES_FOR_A_RECORD
    return TRIES_OTHERWISE if extra > allowance else 0
