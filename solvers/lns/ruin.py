"""Take out strings of neighbouring customers, after Christiaens and Vanden Berghe's SISR (2020)."""

from solvers.kernels.jit import inline_kernel, wide
from solvers.kernels.problem import Problem
from solvers.kernels.rng import below, uniform
from solvers.lns.journal import remove
from solvers.lns.plan import UNSERVED, Plan
from solvers.lns.workspace import Workspace

MOST_STRINGS = 3
LONGEST_STRING = 14
MOST_FLIGHTS = 4
FAR_FLIGHT_CHANCE = 0.3
FAR_STRING_CHANCE = 0.2


@inline_kernel
def ruin(problem: Problem, plan: Plan, space: Workspace) -> tuple[int, int]:
    """Returns how many customers were removed, and how many gaps that left."""
    rng = space.rng
    centre = wide(space.focus[below(rng, len(space.focus))])
    strings = 1 + below(rng, wide(MOST_STRINGS))
    flights = below(rng, wide(MOST_FLIGHTS + 1))
    longest = 1 + below(rng, wide(LONGEST_STRING))
    gaps = wide(0)
    for rank in range(-1, space.neighbours.shape[1]):
        customer = wide(space.neighbours[centre, rank]) if rank >= 0 else centre
        vehicle = wide(plan.vehicle_of[customer])
        if vehicle < problem.trucks:
            if rank > 0 and _borders_gap(plan, space, gaps, customer):
                continue
            gaps = _cut_string(problem, plan, space, customer, 1 + below(rng, longest), gaps)
            strings -= 1
            if strings == 0:
                break
        elif vehicle != UNSERVED and (flights > 0 or rank < 0):
            remove(problem, plan, space.journal, customer)
            flights -= 1

    # The drones tie distant places together: room made for a flight here is taken from one elsewhere.
    if uniform(rng) < FAR_FLIGHT_CHANCE:
        for _ in range(1 + below(rng, wide(2))):
            if plan.flown_count[0]:
                remove(problem, plan, space.journal, wide(plan.flown[below(rng, wide(plan.flown_count[0]))]))
    if uniform(rng) < FAR_STRING_CHANCE:
        customer = 1 + below(rng, len(plan.vehicle_of) - 1)
        if plan.vehicle_of[customer] < problem.trucks:
            gaps = _cut_string(problem, plan, space, customer, 1 + below(rng, wide(3)), gaps)

    count = wide(space.journal.length[0])
    for index in range(count):
        space.removed[index] = space.journal.customers[index]
    return count, gaps


@inline_kernel
def _borders_gap(plan: Plan, space: Workspace, gaps: int, customer: int) -> bool:
    found = False
    for index in range(gaps):
        found |= (space.gaps[index] == customer) | (space.gaps[index] == plan.before[customer])
    return found


@inline_kernel
def _cut_string(problem: Problem, plan: Plan, space: Workspace, customer: int, length: int, gaps: int) -> int:
    for _ in range(below(space.rng, length)):
        if plan.before[customer]:
            customer = wide(plan.before[customer])
    tail = plan.before[customer]
    for _ in range(length):
        if customer:
            following = wide(plan.after[customer])
            remove(problem, plan, space.journal, customer)
            customer = following
    space.gaps[gaps] = tail
    return gaps + (tail != 0)
