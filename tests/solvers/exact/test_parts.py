from itertools import combinations, permutations, product

import numpy as np
import pytest

from solvers.exact.grid import common_step, tour_step
from solvers.exact.separation import fractional_subtours, integer_subtours
from solvers.exact.subproblems import exact_schedule, exact_tour
from support.brute_force import tour_times
from support.instances import KINDS, random_instance


def graph(weights):
    tails, heads = np.array(list(weights), np.int32).T
    return tails.copy(), heads.copy(), np.array(list(weights.values()), float)


def members(subtours):
    return [np.flatnonzero(subtour.members).tolist() for subtour in subtours]


def test_a_planted_loop_is_found_and_a_flown_customer_is_not_one():
    edges = graph({(0, 1): 2, (2, 3): 1, (3, 4): 1, (2, 4): 1})
    assert members(integer_subtours(*edges, np.array([1, 1, 1, 1, 1, 0.0]))) == [[2, 3, 4]]


def test_a_planted_weak_link_is_found_though_the_graph_is_connected():
    triangles = {(0, 1): 1, (0, 2): 1, (1, 2): 0.6, (3, 5): 1, (4, 5): 1, (3, 4): 0.6}
    edges = graph(triangles | {(1, 3): 0.4, (2, 4): 0.4})
    assert members(fractional_subtours(*edges, np.ones(6), 1e-3)) == [[3, 4, 5]]


@pytest.mark.parametrize("seed", range(40))
def test_separation_finds_a_cut_exactly_when_one_is_violated(seed):
    rng = np.random.default_rng(seed)
    tails, heads, values = graph(
        {edge: rng.random() * (rng.random() < 0.6) for edge in combinations(range(6), 2)}
    )
    visits = rng.random(6) * 0.7

    def violated(inside, visit):
        return values[inside[tails] != inside[heads]].sum() < 2 * visit - 2e-3

    sets = [np.array([False, *bits]) for bits in product([False, True], repeat=5) if any(bits)]
    found = fractional_subtours(tails, heads, values, visits, 1e-3)
    assert bool(found) == any(violated(inside, visits[inside].max()) for inside in sets)
    assert all(violated(cut.members, visits[cut.anchor]) and not cut.members[0] for cut in found)


@pytest.mark.parametrize("seed", range(60))
def test_the_exact_schedule_equals_brute_force(seed):
    rng = np.random.default_rng(seed)
    count, drones = 3 + seed % 6, 1 + seed % 4
    trips = np.append(0, rng.integers(0, 9, count) if seed % 3 else rng.uniform(1, 9, count)).astype(float)
    flights = exact_schedule(trips, list(range(1, count + 1)), drones, np.inf)
    choices = np.array(list(product(range(drones), repeat=count)))
    best = np.max([(choices == drone) @ trips[1:] for drone in range(drones)], axis=0).min()
    assert sorted(customer for flight in flights for customer in flight) == list(range(1, count + 1))
    assert max(trips[flight].sum() for flight in flights) == pytest.approx(best)


@pytest.mark.parametrize("kind", KINDS)
def test_the_exact_tour_equals_brute_force(kind):
    instance = random_instance(1, 9, kind=kind)
    tour = exact_tour(instance.truck_times, list(range(2, 10)), np.inf)
    assert sorted(tour) == list(range(2, 10))
    assert instance.truck_times[[0, *tour], [*tour, 0]].sum() == pytest.approx(
        tour_times(instance)[0b111111110]
    )


def test_every_tour_is_a_multiple_of_the_step():
    times = random_instance(2, 5, kind="grid").truck_times * 0.01
    tours = [
        times[[0, *tour], [*tour, 0]].sum() for size in (1, 2, 5) for tour in permutations(range(1, 6), size)
    ]
    assert tour_step(times) == 0.02
    assert np.allclose(np.array(tours) / 0.02, np.round(np.array(tours) / 0.02))
    assert common_step(np.array([1.0, np.sqrt(2)])) == 0
