"""What the search minimises in place of the makespan, which is a plateau.

A vehicle costs a little for all of its time, and much more for its time past a target that lies just
under the best makespan. A drone's cost is then scaled by what a drone minute is worth in truck minutes.
"""

from typing import NamedTuple

from solvers.kernels import construction
from solvers.kernels.jit import inline_kernel, wide
from solvers.lns.plan import Plan

DRONE_SHARE_IN_TIES = 0.1


class Prices(NamedTuple):
    target: float
    early: float  # the cost of a minute before the target; one after it costs 1
    lateness: float  # a fixed cost for passing the target, by however little
    drone: float
    drone_early: float


@inline_kernel
def truck_cost(prices: Prices, load: float) -> float:
    excess = load - prices.target
    return excess + prices.lateness if excess > 0 else prices.early * excess


@inline_kernel
def drone_cost(prices: Prices, load: float) -> float:
    excess = load - prices.target
    return prices.drone * (excess + prices.lateness if excess > 0 else prices.drone_early * excess)


@inline_kernel
def pooled_drone_cost(prices: Prices, total: float, drones: int) -> float:
    """The least that the drones could cost if their work could be cut anywhere."""
    return drone_cost(prices, total - (drones - 1) * prices.target) if drones else 0.0


@inline_kernel
def trucks_cost(prices: Prices, plan: Plan) -> float:
    total = 0.0
    for truck in range(len(plan.first)):
        total += truck_cost(prices, plan.loads[truck])
    return total


@inline_kernel
def drones_cost(prices: Prices, plan: Plan) -> float:
    total = 0.0
    for drone in range(len(plan.first), len(plan.loads)):
        total += drone_cost(prices, plan.loads[drone])
    return total


@inline_kernel
def latest_and_total(plan: Plan, start: int, stop: int) -> tuple[float, float]:
    """The greatest load and the sum of the loads of a range of vehicles."""
    latest, total = 0.0, 0.0
    for vehicle in range(start, stop):
        latest, total = max(latest, plan.loads[vehicle]), total + plan.loads[vehicle]
    return latest, total


@inline_kernel
def score(plan: Plan) -> tuple[float, float]:
    """The makespan, and the total work, which breaks ties."""
    last_truck, driven = latest_and_total(plan, wide(0), len(plan.first))
    last_drone, flown = latest_and_total(plan, len(plan.first), len(plan.loads))
    return max(last_truck, last_drone), driven + DRONE_SHARE_IN_TIES * flown


is_better = inline_kernel(construction.is_better)
