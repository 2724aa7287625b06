"""What a step of the search works with, beside the plan."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, kernel
from solvers.kernels.neighbours import choose_neighbours
from solvers.kernels.problem import Problem
from solvers.kernels.rng import Rng
from solvers.lns.journal import CAPACITY, Journal, new_journal
from solvers.lns.plan import Nodes, Plan

NEIGHBOURS = 48


class Workspace(NamedTuple):
    neighbours: Nodes  # by customer: other customers, nearest first
    journal: Journal
    removed: Nodes
    keys: Floats  # what `removed` is sorted by
    gaps: Nodes  # the customers after which a string was cut out
    focus: Nodes  # the customers around which to ruin
    rng: Rng


def new_workspace(problem: Problem, plan: Plan, rng: Rng, deadline: float) -> Workspace:
    """The neighbour lists are incomplete if the deadline passes."""
    customers = np.arange(1, len(problem.times), dtype=np.int32)
    neighbours = np.zeros((len(problem.times), min(NEIGHBOURS, len(customers) - 1)), np.int32)
    if neighbours.size:
        _fill_neighbours(problem.times, customers, neighbours, customers.copy(), deadline)
    return Workspace(
        neighbours=neighbours.view(np.uint32),
        journal=new_journal(plan),
        removed=np.zeros(CAPACITY, np.uint32),
        keys=np.zeros(CAPACITY),
        gaps=np.zeros(CAPACITY, np.uint32),
        focus=customers.astype(np.uint32),
        rng=rng,
    )


@kernel
def _fill_neighbours(
    times: Floats, customers: Ints, neighbours: Ints, scratch: Ints, deadline: float
) -> None:
    for customer in range(1, len(times)):
        if now() >= deadline:
            return
        choose_neighbours(times, customer, customers, neighbours[customer], scratch)
