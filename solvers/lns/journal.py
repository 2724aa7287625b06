"""Changes to a plan that can be taken back, which is cheaper than copying the plan."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, inline_kernel, wide
from solvers.kernels.problem import Problem
from solvers.lns.plan import UNSERVED, Nodes, Plan, attach, detach

CAPACITY = 1024


class Journal(NamedTuple):
    """For each change, where its customer was before."""

    customers: Nodes
    vehicles: Nodes
    tails: Nodes
    length: Nodes
    loads: Floats


def new_journal(plan: Plan) -> Journal:
    customers, vehicles, tails = np.zeros((3, CAPACITY), np.uint32)
    return Journal(customers, vehicles, tails, np.zeros(1, np.uint32), np.zeros_like(plan.loads))


@inline_kernel
def begin(plan: Plan, journal: Journal) -> None:
    journal.length[0] = 0
    for vehicle in range(len(plan.loads)):
        journal.loads[vehicle] = plan.loads[vehicle]


@inline_kernel
def _note(plan: Plan, journal: Journal, customer: int) -> None:
    entry = journal.length[0]
    journal.customers[entry] = customer
    journal.vehicles[entry] = plan.vehicle_of[customer]
    journal.tails[entry] = plan.before[customer]
    journal.length[0] = entry + 1


@inline_kernel
def _time_spent_on(problem: Problem, plan: Plan, customer: int) -> float:
    if plan.vehicle_of[customer] >= problem.trucks:
        return problem.drone_times[customer]
    tail, head = plan.before[customer], plan.after[customer]
    return problem.times[tail, customer] + problem.times[customer, head] - problem.times[tail, head]


@inline_kernel
def remove(problem: Problem, plan: Plan, journal: Journal, customer: int) -> None:
    _note(plan, journal, customer)
    plan.loads[plan.vehicle_of[customer]] -= _time_spent_on(problem, plan, customer)
    detach(plan, customer)


@inline_kernel
def insert(problem: Problem, plan: Plan, journal: Journal, customer: int, vehicle: int, tail: int) -> None:
    _note(plan, journal, customer)
    attach(plan, customer, vehicle, tail)
    plan.loads[vehicle] += _time_spent_on(problem, plan, customer)


@inline_kernel
def roll_back(plan: Plan, journal: Journal) -> None:
    for entry in range(wide(journal.length[0]) - 1, -1, -1):
        customer, vehicle = wide(journal.customers[entry]), wide(journal.vehicles[entry])
        if vehicle == UNSERVED:
            detach(plan, customer)
        else:
            attach(plan, customer, vehicle, wide(journal.tails[entry]))
    for vehicle in range(len(plan.loads)):
        plan.loads[vehicle] = journal.loads[vehicle]
