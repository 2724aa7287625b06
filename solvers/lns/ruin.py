"""Take out strings of neighbouring customers, after Christiaens and Vanden Berghe's SISR (2020)."""

from solvers.kernels.jit import inline_kernel, wide
from solvers.kernels.rng import below, uniform
from solvers.lns.day import Day
from solvers.lns.journal import remove, settle
from solvers.lns.load import is_priced
from solvers.lns.objective import Prices
from solvers.lns.plan import UNSERVED, Plan, Record, Records
from solvers.lns.workspace import Workspace

FAR_FLIGHT_CHANCE = 0.3
# A vehicle's fixed cost, and its way out and home, are saved only when all of its customers go.
WHOLE_ROUTE_CHANCE, WHOLE_ROUTE = 0.01, 30


@inline_kernel
def ruin(day: Day, plan: Plan, space: Workspace, prices: Prices, centre: int) -> None:
    rng, reach, loose, stops, journal = space.rng, space.reach, space.loose, plan.stops, space.journal
    loose.count = loose.gap_count = 0
    strings = 1 + below(rng, reach.strings)
    flights = below(rng, reach.flights + 1)
    longest = 1 + below(rng, reach.longest)
    own = wide(stops[centre].vehicle)
    if is_priced(day.rules) and uniform(rng) < WHOLE_ROUTE_CHANCE and plan.vehicles[own].stops <= WHOLE_ROUTE:
        _cut(day, plan, space, wide(stops[len(day.times) + own].after), wide(WHOLE_ROUTE), wide(0))
    for rank in range(-1, day.neighbours.shape[1]):
        customer = wide(day.neighbours[centre, rank]) if rank >= 0 else centre
        vehicle = wide(stops[customer].vehicle)
        if vehicle < day.trucks:
            if rank > 0 and _borders_gap(stops, loose, customer):
                continue
            length = 1 + below(rng, longest)
            _cut(day, plan, space, customer, length, below(rng, length))
            strings -= 1
            if strings == 0:
                break
        elif vehicle != UNSERVED and (flights > 0 or rank < 0):
            _cut(day, plan, space, customer, wide(1), wide(0))
            flights -= 1

    # The drones tie distant places together: room made for a flight here is taken from one elsewhere.
    if uniform(rng) < FAR_FLIGHT_CHANCE:
        for _ in range(1 + below(rng, wide(2))):
            if plan.flown[0]:
                _cut(
                    day, plan, space, wide(plan.flown[1 + below(rng, wide(plan.flown[0]))]), wide(1), wide(0)
                )
    if uniform(rng) < reach.far_strings:
        customer, length = 1 + below(rng, len(day.times) - 1), 1 + below(rng, wide(3))
        if stops[customer].vehicle < day.trucks:
            _cut(day, plan, space, customer, length, below(rng, length))

    for index in range(journal.notes.vehicles):
        vehicle = wide(journal.notes.touched[index])
        settle(day, plan, journal, prices, vehicle, len(day.times) + vehicle)


@inline_kernel
def _borders_gap(stops: Records, loose: Record, customer: int) -> bool:
    found = False
    for index in range(loose.gap_count):
        found |= (loose.gaps[index] == customer) | (loose.gaps[index] == stops[customer].before)
    return found


@inline_kernel
def _cut(day: Day, plan: Plan, space: Workspace, customer: int, length: int, lead: int) -> None:
    """Take out up to `length` customers in a row, of which `lead` come before `customer`."""
    stops, loose, nodes = plan.stops, space.loose, len(day.times)
    for _ in range(lead):
        if stops[customer].before < nodes:
            customer = wide(stops[customer].before)
    tail = stops[customer].before
    loose.gaps[loose.gap_count] = tail
    loose.gap_count += (tail < nodes) & (stops[tail].vehicle < day.trucks)
    for _ in range(length):
        if customer < nodes:
            following = wide(stops[customer].after)
            remove(day, plan, space.journal, customer)
            loose.customers[loose.count] = customer
            loose.count, customer = loose.count + 1, following
