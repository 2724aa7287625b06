"""The best tour or drone schedule for given customers. At the deadline, the best found."""

import sys

import numpy as np

from instance_gen import Instance
from solvers.exact.incumbent import Incumbent
from solvers.exact.packing import best_schedule
from solvers.exact.proof import Proof
from solvers.exact.solver import load_kernels
from solvers.kernels.jit import Floats
from solvers.kernels.rng import new_rng
from solvers.kernels.tour import new_tour_space, optimise_tour
from solvers.solution import Solution

KICKS_PER_CUSTOMER = 3


def exact_tour(times: Floats, customers: list[int], deadline: float) -> list[int]:
    load_kernels()
    if len(customers) < 2:
        return customers
    nodes = np.array([0, *customers])
    none = np.zeros(len(nodes))
    incumbent = Incumbent(
        Instance(times[np.ix_(nodes, nodes)], none, none > 0, drones=0), lambda *_, **__: None
    )
    problem = incumbent.problem
    tour = np.arange(1, len(nodes), dtype=np.int32)
    optimise_tour(
        problem, new_tour_space(problem), tour, KICKS_PER_CUSTOMER * len(tour), new_rng(0), deadline
    )
    incumbent.offer(Solution([tour.tolist()]))
    proof = Proof()
    proof.with_strong_model(incumbent, deadline, None, 0)
    if proof.interrupted:
        raise KeyboardInterrupt
    return nodes[list(incumbent.solution.trucks[0])].tolist()


def exact_schedule(
    drone_times: Floats, customers: list[int], drones: int, deadline: float
) -> list[list[int]]:
    load_kernels()
    flown = np.array(sorted(customers, key=lambda customer: -drone_times[customer]), np.int64)
    schedule = best_schedule(drone_times[flown], drones, 0.0, np.inf, sys.maxsize, deadline)
    return [flown[schedule.drone_of == drone].tolist() for drone in range(drones)]
