"""Deal the flights out anew, so that the drones are home by their deadline."""

from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.kernels.rng import below
from solvers.lns.day import Day
from solvers.lns.journal import insert, remove, settle
from solvers.lns.objective import Prices
from solvers.lns.plan import Plan
from solvers.lns.workspace import Workspace

MAX_EXCHANGES = 32


@kernel
def level_drones(day: Day, plan: Plan, space: Workspace, prices: Prices, tries: int) -> None:
    """Move or swap flights from the latest drone to early ones, trying `tries` of its flights each time."""
    vehicles, count, deadline = plan.vehicles, wide(plan.flown[0]), prices.drone_deadline
    for _ in range(min(MAX_EXCHANGES, 2 * day.drones)):
        latest = earliest = day.trucks
        for drone in range(day.trucks, len(vehicles)):
            latest = drone if vehicles[drone].time > vehicles[latest].time else latest
            earliest = drone if vehicles[drone].time < vehicles[earliest].time else earliest
        excess = vehicles[latest].time - deadline
        if excess <= 0 or vehicles[earliest].time >= deadline:
            return

        best, given, taken = day.epsilon, wide(0), wide(0)
        slot, left = below(space.rng, count), tries
        for _ in range(count):
            slot = slot + 1 if slot < count else 1
            customer = wide(plan.flown[slot])
            if plan.stops[customer].vehicle == latest:
                gain, partner = _best_exchange(day, plan, customer, earliest, excess, deadline)
                if gain > best:
                    best, given, taken = gain, customer, partner
                left -= 1
                if left == 0 or best >= excess:
                    break
        if not given:
            return
        _hand_over(day, plan, space, prices, given, wide(plan.stops[taken].vehicle) if taken else earliest)
        if taken:
            _hand_over(day, plan, space, prices, taken, latest)


@inline_kernel
def _best_exchange(
    day: Day, plan: Plan, customer: int, earliest: int, excess: float, deadline: float
) -> tuple[float, int]:
    """How much lateness an exchange of this flight removes, and the flight taken in return (0: none)."""
    trip = day.flights[customer]
    best, partner = min(trip, excess) - max(0.0, plan.vehicles[earliest].time + trip - deadline), wide(0)
    for slot in range(plan.flown[0]):
        other = plan.flown[slot + 1]
        shifted = trip - day.flights[other]
        room = max(0.0, deadline - plan.vehicles[plan.stops[other].vehicle].time)
        gain = min(shifted, excess) - max(0.0, shifted - room)
        if gain > best:
            best, partner = gain, wide(other)
    return best, partner


@kernel
def _hand_over(day: Day, plan: Plan, space: Workspace, prices: Prices, customer: int, drone: int) -> None:
    giver = wide(plan.stops[customer].vehicle)
    remove(day, plan, space.journal, customer)
    settle(day, plan, space.journal, prices, giver, len(day.times) + giver)
    insert(day, plan, space.journal, prices, customer, len(day.times) + drone)
