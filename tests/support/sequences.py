"""The thesis's worked example, random splits, and the best split of a sequence by brute force."""

from itertools import product

import numpy as np

from instance_gen import Instance
from solvers.hybrid.plan import lay_out, new_plan
from solvers.kernels.construction import FLOWN, new_drones
from solvers.kernels.problem import problem_of


def worked_example(trucks, depot_to_2):
    """Tables 4.1 (`depot_to_2` is 8) and 5.1 (9) of Mbiadou Saleu (2021)."""
    times = np.zeros((6, 6))
    times[np.triu_indices(6, 1)] = [8, depot_to_2, 11, 6, 8, 10, 7, 10, 12, 13, 8, 6, 11, 7, 5]
    round_trips = np.array([0, 16, 0, 12, 0, 20.0])
    return Instance(times + times.T, round_trips, round_trips > 0, trucks=trucks, drones=1)


def shuffled_customers(instance, seed):
    return np.random.default_rng(seed).permutation(instance.customers).astype(np.int32) + 1


def random_plan(instance):
    """The problem, and a plan that gives each customer to a random vehicle."""
    problem, rng = problem_of(instance), np.random.default_rng(0)
    truck_of = rng.integers(0, problem.trucks, instance.customers + 1).astype(np.int32)
    truck_of[problem.eligible & (rng.random(len(truck_of)) < 0.4)] = FLOWN
    plan = new_plan(problem)
    lay_out(problem, plan, new_drones(problem), shuffled_customers(instance, 0), truck_of)
    return problem, plan


def drive_time(instance, tour):
    return float(instance.truck_times[[0, *tour], [*tour, 0]].sum())


def split_cost(instance, sequence, truck_of):
    """The cost of a split, with the drones' work shared out evenly. Asserts that it is a split."""
    flown = [node for node in sequence if truck_of[node] == FLOWN]
    trucks = [truck_of[node] for node in sequence if truck_of[node] != FLOWN]
    assert all(instance.drones and instance.eligible[node] for node in flown)
    assert trucks == sorted(trucks) and all(0 <= truck < instance.trucks for truck in trucks)
    tours = ([node for node in sequence if truck_of[node] == truck] for truck in set(trucks))
    drone_time = sum(instance.drone_times[node] for node in flown) / max(instance.drones, 1)
    return max([drone_time, *(drive_time(instance, tour) for tour in tours)])


def all_splits(instance, sequence):
    """Every `truck_of` in which the trucks take their turns along the sequence."""
    choices = [
        ("on", "new", "fly") if instance.drones and instance.eligible[node] else ("on", "new")
        for node in sequence
    ]
    for steps in product(*choices):
        if steps.count("new") < instance.trucks:
            yield {
                node: FLOWN if steps[index] == "fly" else steps[: index + 1].count("new")
                for index, node in enumerate(sequence)
            }


def best_split_cost(instance, sequence):
    return min(split_cost(instance, sequence, truck_of) for truck_of in all_splits(instance, sequence))
