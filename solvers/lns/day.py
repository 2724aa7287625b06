"""An instance as the search sees it."""

import math
from typing import NamedTuple

import numpy as np

from instance_gen import Instance
from instance_gen.internal import LIMIT_TOLERANCE
from solvers.budget import now
from solvers.kernels.jit import Floats
from solvers.kernels.neighbours import choose_neighbours
from solvers.kernels.problem import Problem, read_only
from solvers.lns.plan import Nodes, Records

NEIGHBOURS = 48
ROWS_AT_ONCE = 64
WAITING_WEIGHT = 0.2
# Waiting hides detours from the makespan, so under windows travel itself has a small price.
TRAVEL_PRICE = 0.1
# Half of the checker's tolerance, so that rounding cannot make it refuse what the search accepts.
SLACK = 1 + LIMIT_TOLERANCE / 2

# A drone's leg is a whole flight, so its window is on the landing, and it needs no service.
VISIT = np.dtype([(name, "f8") for name in ("earliest", "latest", "service", "weight", "distance")])
FLEET = np.dtype([(name, "f8") for name in ("shift", "capacity", "rate", "fixed")])
TIMING = np.dtype([(name, "f8") for name in ("leave", "warp", "latest", "warp_ahead", "ahead", "finish")])


class Rules(NamedTuple):
    """The first index of `visits` and `fleet` is 0 for trucks and 1 for drones."""

    visits: Records
    fleet: Records
    distances: Floats
    timing: Records  # by stop of the plan under search, so each worker needs its own
    timed: bool  # there are windows
    by_time: bool  # the distances are the times
    pace: float  # the usual distance of a unit of driving time
    money: float  # one unit of the search's costs, in the instance's; 0 when the makespan is minimised


class Day(NamedTuple):
    times: Floats
    flights: Floats  # from one landing to the next; infinite where no drone may go
    neighbours: Nodes  # by customer: other customers, nearest first
    trucks: int
    drones: int
    symmetric: bool
    epsilon: float
    rules: Rules | None  # None compiles to a search with no trace of them


def plain_day(problem: Problem, deadline: float) -> Day:
    """The neighbour lists are incomplete if the deadline passes."""
    customers = np.arange(1, len(problem.times), dtype=np.int32)
    neighbours, scratch = _no_neighbours(problem), customers.copy()
    for customer in range(1, len(problem.times) if neighbours.size else 0):
        if customer % ROWS_AT_ONCE == 0 and now() >= deadline:
            break
        choose_neighbours(problem.times, customer, customers, neighbours.view(np.int32)[customer], scratch)
    return _day(problem, problem.drone_times, problem.eligible, neighbours)


def day_of(instance: Instance, problem: Problem, deadline: float) -> Day:
    if not instance.rules.kinds:
        return plain_day(problem, deadline)
    rules = _rules_of(instance, problem)
    flights = problem.drone_times + (instance.rules.drone_turnaround + instance.rules.drone_service)
    landings, shift = rules.visits[1], rules.fleet[1]["shift"]
    can_fly = np.maximum(flights, landings["earliest"]) <= np.minimum(landings["latest"], shift)
    neighbours = (
        _timely_neighbours(problem, rules.visits[0], deadline)
        if rules.timed
        else plain_day(problem, deadline).neighbours
    )
    return _day(problem, flights, problem.eligible & can_fly, neighbours)._replace(rules=rules)


def problem_in(day: Day) -> Problem:
    """For the kernels that know no rules."""
    eligible = day.flights < math.inf
    eligible[0] = False
    flights = read_only(np.where(eligible, day.flights, 0.0))
    return Problem(
        day.times, flights, read_only(eligible), day.trucks, day.drones, day.symmetric, day.epsilon
    )


def own_copy(day: Day) -> Day:
    """The same day for another worker."""
    return day._replace(rules=day.rules and day.rules._replace(timing=day.rules.timing.copy()))


def _day(problem: Problem, flights: Floats, eligible: np.ndarray, neighbours: Nodes) -> Day:
    flights = np.where(eligible, flights, math.inf)
    flights[0] = 0.0
    fleet = problem.trucks, problem.drones
    return Day(problem.times, flights, neighbours, *fleet, problem.symmetric, problem.epsilon, None)


def _no_neighbours(problem: Problem) -> Nodes:
    return np.zeros((len(problem.times), min(NEIGHBOURS, len(problem.times) - 2)), np.uint32)


def _timely_neighbours(problem: Problem, visits: Records, deadline: float) -> Nodes:
    """Near in time as well as in space, after Vidal, Crainic, Gendreau and Prins (2013)."""
    neighbours, everyone = _no_neighbours(problem), slice(None)
    first_leave, last_leave = (visits[edge] + visits["service"] for edge in ("earliest", "latest"))

    def remoteness(tails: slice, heads: slice) -> Floats:
        times = problem.times[tails, heads]
        wait = visits["earliest"][heads] - times - last_leave[tails, None]
        late = first_leave[tails, None] + times - visits["latest"][heads]
        return times + WAITING_WEIGHT * np.maximum(wait, 0) + np.maximum(late, 0)

    for first in range(1, len(neighbours) if neighbours.size else 0, ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        apart = np.minimum(remoteness(rows, everyone), remoteness(everyone, rows).T)
        apart[:, 0] = math.inf
        np.fill_diagonal(apart[:, first:], math.inf)
        nearest = apart.argpartition(neighbours.shape[1] - 1)[:, : neighbours.shape[1]]
        nearest.sort()  # Ties then fall alike on every processor.
        order = np.take_along_axis(apart, nearest, 1).argsort(kind="stable")
        neighbours[rows] = np.take_along_axis(nearest, order, 1)
        if now() >= deadline:
            break
    return neighbours


def _rules_of(instance: Instance, problem: Problem) -> Rules:
    given, stops, typical = instance.rules, instance.stops, 1e9 * problem.epsilon
    timed, priced = "windows" in given.kinds, given.objective == "cost"
    distances = given.truck_distances if priced and given.truck_distances is not None else problem.times
    pace = 1.0 if distances is problem.times else float(np.median(distances[0, 1:])) / typical or 1.0
    # Costs and weights are scaled to times, so that one set of temperatures and prices suits all.
    fixed = np.array([given.truck_fixed_cost, given.drone_fixed_cost])
    money = (given.truck_cost * pace or given.drone_cost or fixed.max() / typical or 1.0) if priced else 0.0
    heft = 2.0 ** round(math.log2(0.2 * typical / (stops.weights[1:].mean() or 1.0)))

    visits = np.zeros((2, len(problem.times)), VISIT)
    to_landing = given.drone_service + problem.drone_times / 2
    visits["earliest"] = stops.earliest, np.where(stops.earliest > 0, stops.earliest + to_landing, 0.0)
    visits["latest"] = stops.latest * SLACK, stops.latest * SLACK + to_landing
    visits["service"][0], visits["weight"][0] = stops.truck_service, stops.weights * heft
    visits["distance"][1] = problem.drone_times

    fleet = np.zeros(2, FLEET)
    fleet["shift"] = given.truck_shift * SLACK, given.drone_shift * SLACK
    fleet["capacity"] = given.truck_capacity * heft * SLACK
    if priced:
        fleet["rate"], fleet["fixed"] = (given.truck_cost / money, given.drone_cost / money), fixed / money
    elif timed:
        fleet["rate"][0] = TRAVEL_PRICE

    timing = np.zeros(len(problem.times) + problem.trucks + problem.drones, TIMING)
    timing["latest"] = math.inf
    by_time = distances is problem.times
    return Rules(visits, fleet, read_only(distances), timing, timed, by_time, pace, float(money))
