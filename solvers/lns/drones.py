"""Deal the flights out anew, so that the drones are home by the target."""

from solvers.kernels.jit import inline_kernel, kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import below
from solvers.lns.journal import insert, remove
from solvers.lns.plan import Plan
from solvers.lns.workspace import Workspace

MAX_EXCHANGES = 32


@kernel
def level_drones(problem: Problem, plan: Plan, space: Workspace, target: float, tries: int) -> None:
    """Move or swap flights from the latest drone to early ones, trying `tries` of its flights each time."""
    count = wide(plan.flown_count[0])
    for _ in range(min(MAX_EXCHANGES, 2 * problem.drones)):
        latest = earliest = problem.trucks
        for drone in range(problem.trucks, len(plan.loads)):
            latest = drone if plan.loads[drone] > plan.loads[latest] else latest
            earliest = drone if plan.loads[drone] < plan.loads[earliest] else earliest
        excess = plan.loads[latest] - target
        if excess <= 0 or plan.loads[earliest] >= target:
            return

        best, given, taken = problem.epsilon, wide(0), wide(0)
        slot, left = below(space.rng, count), tries
        for _ in range(count):
            slot = slot + 1 if slot + 1 < count else 0
            customer = wide(plan.flown[slot])
            if plan.vehicle_of[customer] == latest:
                gain, partner = _best_exchange(problem, plan, customer, earliest, excess, target)
                if gain > best:
                    best, given, taken = gain, customer, partner
                left -= 1
                if left == 0 or best >= excess:
                    break
        if not given:
            return
        _hand_over(problem, plan, space, given, wide(plan.vehicle_of[taken]) if taken else earliest)
        if taken:
            _hand_over(problem, plan, space, taken, latest)


@inline_kernel
def _best_exchange(
    problem: Problem, plan: Plan, customer: int, earliest: int, excess: float, target: float
) -> tuple[float, int]:
    """How much lateness an exchange of this flight removes, and the flight taken in return (0: none)."""
    trip = problem.drone_times[customer]
    best, partner = min(trip, excess) - max(0.0, plan.loads[earliest] + trip - target), wide(0)
    for slot in range(plan.flown_count[0]):
        other = wide(plan.flown[slot])
        shifted = trip - problem.drone_times[other]
        room = max(0.0, target - plan.loads[plan.vehicle_of[other]])
        gain = min(shifted, excess) - max(0.0, shifted - room)
        if gain > best:
            best, partner = gain, other
    return best, partner


@inline_kernel
def _hand_over(problem: Problem, plan: Plan, space: Workspace, customer: int, drone: int) -> None:
    remove(problem, plan, space.journal, customer)
    insert(problem, plan, space.journal, customer, drone, wide(0))
