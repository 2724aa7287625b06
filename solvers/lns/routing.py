"""Whole routes: laying them into a plan, and measuring them."""

import numpy as np

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel, wide
from solvers.lns.day import Day
from solvers.lns.load import Load, is_timed, onward, retime, store
from solvers.lns.plan import Plan, Records, Routes, link, new_plan, site


def plan_of(day: Day, routes: Routes) -> Plan:
    """A plan with these routes, at most one for each vehicle. Its loads are yet to be measured."""
    nodes = len(day.times)
    plan = new_plan(nodes, day.trucks + day.drones)
    stops = plan.stops
    for vehicle, route in (*enumerate(routes.trucks), *enumerate(routes.drones, day.trucks)):
        if len(route):
            tails = np.array([nodes + vehicle, *route])
            heads = np.append(tails[1:], tails[0])
            sites = np.append(tails[1:], 0)
            stops["vehicle"][tails], stops["after"][tails], stops["before"][heads] = vehicle, heads, tails
            flies = vehicle >= day.trucks
            stops["leg"][tails] = day.flights[sites] if flies else day.times[np.append(0, sites[:-1]), sites]
    flown = [customer for trips in routes.drones for customer in trips]
    plan.flown[: len(flown) + 1] = [len(flown), *flown]
    stops["slot"][flown] = np.arange(1, len(flown) + 1)
    return plan


@inline_kernel
def travel(day: Day, kind: int, tail: int, head: int) -> float:
    head = site(len(day.times), head)
    return day.flights[head] if kind else day.times[site(len(day.times), tail), head]


@kernel
def set_tour(times: Floats, symmetric: bool, stops: Records, truck: int, tour: Ints) -> None:
    """Link `tour` as the truck's. Legs that stay are not looked up, since the matrix is slow to read."""
    tail = depot = len(times) + truck
    for index in range(len(tour) + 1):
        head = wide(tour[index]) if index < len(tour) else depot
        if stops[tail].after == head:
            leg = stops[tail].leg
        elif symmetric and stops[head].after == tail:
            leg = stops[head].leg
        else:
            leg = times[site(len(times), tail), site(len(times), head)]
        link(stops, tail, head, leg)
        stops[head].vehicle, tail = truck, head


@kernel
def measure(day: Day, plan: Plan, vehicle: int) -> None:
    """Recompute a load, in which rounding errors add up as customers come and go."""
    stops, nodes, kind = plan.stops, len(day.times), wide(vehicle >= day.trucks)
    load, tail = Load(0.0, 0.0, 0.0, 0.0, wide(0)), nodes + vehicle
    while True:
        head = wide(stops[tail].after)
        load = onward(day.rules, load, kind, site(nodes, tail), site(nodes, head), stops[tail].leg)
        tail = head
        if head >= nodes:
            break
    store(plan.vehicles[vehicle], load)
    if is_timed(day.rules):
        retime(day.rules, stops, plan.vehicles[vehicle], kind, tail)
