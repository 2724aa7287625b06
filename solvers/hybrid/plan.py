"""A solution with several trucks, laid out so that any move is priced in constant time."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.kernels.construction import FLOWN, Drones, schedule_lpt
from solvers.kernels.jit import Floats, Ints, kernel, wide
from solvers.kernels.problem import Problem
from solvers.solution import Solution


class Plan(NamedTuple):
    """The vehicles, trucks first, one after another in `stops`, with the depot before and after each."""

    stops: Ints
    start: Ints  # by vehicle: the index of the depot before its customers; one more marks the end
    arrival: Floats  # by index into `stops`: when the truck gets there
    finish: Floats  # by vehicle


def new_plan(problem: Problem) -> Plan:
    vehicles = problem.trucks + problem.drones
    size = len(problem.times) + vehicles
    return Plan(
        np.zeros(size, np.int32), np.zeros(vehicles + 1, np.int32), np.zeros(size), np.zeros(vehicles)
    )


def routes_of(plan: Plan) -> list[Ints]:
    """Each vehicle's customers, as views into the plan."""
    return [plan.stops[start + 1 : end] for start, end in pairwise(plan.start.tolist())]


def solution_of(problem: Problem, plan: Plan) -> Solution:
    routes = [route.tolist() for route in routes_of(plan)]
    return Solution(routes[: problem.trucks], routes[problem.trucks :])


@kernel
def retime(problem: Problem, plan: Plan, first: int, beyond: int) -> None:
    """Work out the times of the vehicles first:beyond."""
    stops = plan.stops
    for vehicle in range(first, beyond):
        time, end = 0.0, plan.start[vehicle + 1]
        plan.arrival[plan.start[vehicle]] = 0.0
        for index in range(plan.start[vehicle] + 1, end):
            if vehicle < problem.trucks:
                time += problem.times[stops[index - 1], stops[index]]
            else:
                time += problem.drone_times[stops[index]]
            plan.arrival[index] = time
        plan.finish[vehicle] = time + problem.times[stops[end - 1], 0] if vehicle < problem.trucks else time


@kernel
def lay_out(problem: Problem, plan: Plan, drones: Drones, sequence: Ints, truck_of: Ints) -> None:
    """Make the plan of a split, with LPT for the drones."""
    schedule_lpt(drones, truck_of)
    start, vehicles = plan.start, len(plan.finish)
    for vehicle in range(vehicles + 1):
        start[vehicle] = 0
    for customer in sequence:
        truck = truck_of[customer]
        start[problem.trucks + drones.drone_of[customer] if truck == FLOWN else truck] += 1
    # Each start is first put at its vehicle's last customer, and falls back as the customers are filled in.
    for vehicle in range(1, vehicles + 1):
        start[vehicle] += start[vehicle - 1] + 1
    for index in range(len(sequence) - 1, -1, -1):
        customer = sequence[index]
        truck = truck_of[customer]
        vehicle = problem.trucks + drones.drone_of[customer] if truck == FLOWN else truck
        plan.stops[start[vehicle]] = customer
        start[vehicle] -= 1
    for vehicle in range(vehicles + 1):
        plan.stops[start[vehicle]] = 0
    retime(problem, plan, wide(0), vehicles)


@kernel
def reverse(values: Ints, first: int, beyond: int) -> None:
    for offset in range((beyond - first) // 2):
        left, right = first + offset, beyond - 1 - offset
        values[left], values[right] = values[right], values[left]
