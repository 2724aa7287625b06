"""Changes to a plan that can be taken back, which is cheaper than copying the plan."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import inline_kernel, wide
from solvers.lns.day import Day
from solvers.lns.load import Detour, is_timed, load_of, retime, shifted, store
from solvers.lns.objective import Prices, load_cost
from solvers.lns.plan import Plan, Record, Records, attach, detach
from solvers.lns.routing import measure, travel

CAPACITY = 512
# In epsilons. A change as large as a closed road leaves no digits for the rest of a sum.
HUGE = 1e13

CHANGE = np.dtype([("customer", "u4"), ("tail", "u4"), ("arriving", "f8"), ("leaving", "f8")], align=True)
INSERTED = 0  # as a change's `tail`
# By vehicle.
UNTOUCHED, TOUCHED, CHANGED, INEXACT = range(4)
NOTES = np.dtype([("changes", "i8"), ("vehicles", "i8"), ("touched", "u4", CAPACITY)], align=True)


class Journal(NamedTuple):
    notes: Record
    changes: Records  # for each, where its customer was before
    saved: Records  # the vehicles as they were
    states: np.ndarray


def new_journal(plan: Plan) -> Journal:
    states = np.zeros(len(plan.vehicles), np.uint32)
    return Journal(np.zeros(1, NOTES)[0], np.zeros(CAPACITY, CHANGE), np.zeros_like(plan.vehicles), states)


@inline_kernel
def begin(journal: Journal) -> None:
    for index in range(journal.notes.vehicles):
        journal.states[journal.notes.touched[index]] = UNTOUCHED
    journal.notes.changes = journal.notes.vehicles = 0


@inline_kernel
def touch(vehicles: Records, journal: Journal, vehicle: int) -> None:
    if journal.states[vehicle] == UNTOUCHED:
        notes = journal.notes
        journal.states[vehicle], journal.saved[vehicle] = TOUCHED, vehicles[vehicle]
        notes.touched[notes.vehicles] = vehicle
        notes.vehicles += 1


@inline_kernel
def _book(day: Day, plan: Plan, journal: Journal, way: Detour, sign: int) -> None:
    vehicle, change = wide(plan.stops[way.tail].vehicle), journal.changes[journal.notes.changes]
    journal.notes.changes += 1
    change.customer, change.tail = way.customer, INSERTED if sign > 0 else way.tail
    change.arriving, change.leaving = plan.stops[way.tail].leg, way.leaving
    touch(plan.vehicles, journal, vehicle)
    before = load_of(plan.vehicles[vehicle])
    after = shifted(day.rules, before, way, sign)
    store(plan.vehicles[vehicle], after)
    huge = abs(way.added) + abs(after.distance - before.distance) > HUGE * day.epsilon
    journal.states[vehicle] = max(wide(journal.states[vehicle]), wide(INEXACT if huge else CHANGED))


@inline_kernel
def remove(day: Day, plan: Plan, journal: Journal, customer: int) -> None:
    """The vehicle then needs `settle`."""
    stop = plan.stops[customer]
    kind, tail, head = wide(stop.vehicle >= day.trucks), wide(stop.before), wide(stop.after)
    arriving, shortcut = plan.stops[tail].leg, travel(day, kind, tail, head)
    way = Detour(kind, tail, customer, head, arriving, stop.leg, arriving + (stop.leg - shortcut))
    _book(day, plan, journal, way, wide(-1))
    detach(plan, day.trucks, customer, shortcut)


@inline_kernel
def detour(day: Day, stops: Records, kind: int, customer: int, tail: int) -> Detour:
    head = wide(stops[tail].after)
    # The customer's own row is in the processor's cache.
    backwards = day.symmetric and not kind
    arriving = travel(day, kind, customer, tail) if backwards else travel(day, kind, tail, customer)
    leaving = travel(day, kind, customer, head)
    return Detour(kind, tail, customer, head, arriving, leaving, arriving + (leaving - stops[tail].leg))


@inline_kernel
def insert(day: Day, plan: Plan, journal: Journal, prices: Prices, customer: int, tail: int) -> None:
    vehicle = wide(plan.stops[tail].vehicle)
    way = detour(day, plan.stops, wide(vehicle >= day.trucks), customer, tail)
    _book(day, plan, journal, way, wide(1))
    attach(plan, day.trucks, customer, tail, way.arriving, way.leaving)
    settle(day, plan, journal, prices, vehicle, customer)


@inline_kernel
def settle(day: Day, plan: Plan, journal: Journal, prices: Prices, vehicle: int, changed: int) -> None:
    """Bring a vehicle's timing and cost up to date after a change at one stop, or anywhere at its depot."""
    record, kind = plan.vehicles[vehicle], wide(vehicle >= day.trucks)
    if journal.states[vehicle] == INEXACT:
        measure(day, plan, vehicle)
        journal.states[vehicle] = CHANGED
    elif is_timed(day.rules):
        retime(day.rules, plan.stops, record, kind, changed)
    record.cost = load_cost(day.rules, prices, kind, load_of(record))


@inline_kernel
def extra_cost(vehicles: Records, journal: Journal) -> float:
    """Since `begin`."""
    total = 0.0
    for index in range(journal.notes.vehicles):
        vehicle = journal.notes.touched[index]
        total += vehicles[vehicle].cost - journal.saved[vehicle].cost
    return total


@inline_kernel
def roll_back(day: Day, plan: Plan, journal: Journal) -> None:
    for index in range(journal.notes.changes - 1, -1, -1):
        change = journal.changes[index]
        if change.tail == INSERTED:
            detach(plan, day.trucks, wide(change.customer), change.arriving)
        else:
            attach(
                plan, day.trucks, wide(change.customer), wide(change.tail), change.arriving, change.leaving
            )
    for index in range(journal.notes.vehicles):
        vehicle = wide(journal.notes.touched[index])
        plan.vehicles[vehicle] = journal.saved[vehicle]
        if is_timed(day.rules) and journal.states[vehicle] != TOUCHED:
            kind, depot = wide(vehicle >= day.trucks), len(day.times) + vehicle
            retime(day.rules, plan.stops, plan.vehicles[vehicle], kind, depot)
