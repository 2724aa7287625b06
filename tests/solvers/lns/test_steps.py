import math
from dataclasses import replace

import numpy as np
import pytest

from instance_gen import Rules
from solvers.lns.journal import detour
from solvers.lns.load import load_of, with_visit
from solvers.lns.plan import Routes, duplicate, routes_of
from solvers.lns.search import Schedule
from support.instances import KINDS, random_day, random_instance
from support.lns import assert_is_whole, new_search, random_routes


def annealed(instance, hot=30.0):
    search = new_search(instance)
    first = search.adopt(random_routes(search, 1))
    score = search.anneal(Schedule(3000, hot, 0.1))
    assert_is_whole(instance, search, search.plan)
    assert_is_whole(instance, search, search.best)
    return first, score


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("trucks", [1, 3, 12])
def test_the_running_loads_stay_true_through_steps_and_roll_backs(kind, trucks):
    first, last = annealed(random_instance(1, 70, trucks, 3, kind))
    assert last.value < 0.7 * first.value


@pytest.mark.parametrize("seed", range(24))
def test_they_stay_true_under_any_rules(seed):
    first, last = annealed(random_day(seed, 40))
    assert last[:2] < first[:2]


@pytest.mark.parametrize("seed", range(6))
def test_they_stay_true_beside_closed_roads(seed):
    instance = random_instance(seed, 30, 3, 2, "asymmetric")
    closed = np.random.default_rng(seed).random(instance.truck_times.shape) < 0.3
    _, last = annealed(replace(instance, truck_times=np.where(closed, 1e30, instance.truck_times)))
    assert last.value < 1000


@pytest.mark.parametrize("seed", range(8))
def test_an_insertion_is_tested_as_a_walk_through_the_route_would(seed):
    search = new_search(random_day(seed, 14, ("windows", "service", "capacity", "cost"), 2, 2))
    day, whole = search.day, random_routes(search, seed)
    customer = (whole.drones[0] or whole.trucks[0] or whole.trucks[1]).pop()
    routes = [*whole.trucks, *whole.drones]
    for vehicle, route in enumerate(routes[: None if search.problem.eligible[customer] else 2]):
        for place, tail in enumerate([len(day.times) + vehicle, *route]):
            plan = search.measured(whole)
            way = detour(day, plan.stops, int(vehicle >= 2), customer, tail)
            foreseen = with_visit(day.rules, load_of(plan.vehicles[vehicle]), way)
            route.insert(place, customer)
            assert foreseen == pytest.approx(load_of(search.measured(whole).vehicles[vehicle]), abs=1e-9)
            route.remove(customer)


@pytest.mark.parametrize("rules", [(), ("windows", "service"), ("capacity", "cost")])
@pytest.mark.parametrize("kind", ["metric", "asymmetric"])
def test_every_child_of_any_two_plans_serves_everyone(kind, rules):
    changes = 0
    for seed in range(24):
        instance = random_day(seed, 4 + 2 * seed, rules, 1 + seed % 4, seed % 3, kind)
        search = new_search(instance, seed)
        mother, father = (search.keep(search.adopt(random_routes(search, seed + each))) for each in (0, 99))
        assert not search.cross(mother, mother, 1, 0.1, 0.0).differences
        for tries in (1, 1, 1, 5):
            birth = search.cross(mother, father, tries, 0.1, 0.0)
            search.anneal(Schedule(0, 0.1, 0.1), search.nursery.flown[: birth.flown])
            assert_is_whole(instance, search, search.plan)
            changes += birth.changed > 0
    assert changes > 80


@pytest.mark.parametrize("kind", ["metric", "asymmetric"])
@pytest.mark.parametrize("trucks", [1, 4])
def test_a_child_is_timed_rightly_before_it_is_built(kind, trucks):
    instance = replace(random_instance(3, 50, trucks, 0, kind), rules=Rules(objective="cost"))
    search = new_search(instance)
    mother, father = (search.keep(search.adopt(random_routes(search, seed))) for seed in (1, 2))
    for _ in range(30):
        birth = search.cross(mother, father, 3, 0.1, 0.0)
        child = duplicate(search.measured(Routes(*routes_of(search.plan, trucks))))
        assert math.fsum(child.vehicles["time"]) == pytest.approx(mother.score.value + birth.cost)
