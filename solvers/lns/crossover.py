"""Give one plan a few edges of another, after Nagata and Kobayashi's edge assembly crossover (2013).

Trading the edges of an alternating cycle leaves every customer with two. Loops that miss the depot are then
spliced into the rest.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Ints, inline_kernel, kernel, wide
from solvers.kernels.rng import Rng, below
from solvers.lns.cycles import Parents, compare, find_cycle, new_parents
from solvers.lns.day import Day
from solvers.lns.objective import Prices, time_cost
from solvers.lns.pieces import Pieces, join, lay_out, new_pieces, restore, splice, trace
from solvers.lns.plan import UNSERVED, Nodes, Plan, copy_plan, detach
from solvers.lns.routing import set_tour

LONGEST_CYCLE = 300


class Nursery(NamedTuple):
    parents: Parents
    pieces: Pieces
    buffer: Ints
    chosen: Ints  # the mother's edges in the best cycle
    changed: Nodes  # the child's customers whose edges changed
    flown: Nodes  # those of them that are yet to get a drone


class Birth(NamedTuple):
    differences: int  # how many of the mother's edges the father lacks
    changed: int
    flown: int
    cost: float  # an estimate of how much worse than its mother the child is


def new_nursery(day: Day) -> Nursery:
    nodes, directed = len(day.times), not day.symmetric or bool(day.rules and day.rules.timed)
    buffer, chosen = np.zeros((2, nodes + day.trucks + 1), np.int32)
    changed, flown = np.zeros((2, nodes), np.uint32)
    parents, pieces = new_parents(nodes, day.trucks, directed), new_pieces(nodes, day.trucks)
    return Nursery(parents, pieces, buffer, chosen, changed, flown)


@kernel
def cross(
    day: Day, mother: Plan, father: Plan, child: Plan, nursery: Nursery, prices: Prices, tries: int, rng: Rng
) -> Birth:
    """Make `child` the most promising of `tries` children. Its loads are yet to be measured."""
    parents, pieces, starts, chosen = nursery.parents, nursery.pieces, nursery.buffer, nursery.chosen
    left = differences = compare(parents, mother, father, starts)
    lay_out(day, mother, parents.mates[0], pieces)
    least, length = math.inf, wide(0)
    while left and tries:
        slot = below(rng, left)
        if not parents.free[0, starts[slot]]:
            left -= 1
            starts[slot] = starts[left]
            continue
        first, end = find_cycle(parents, wide(starts[slot]), rng)
        if end - first <= LONGEST_CYCLE:
            cost = _trade(day, mother, nursery, prices, parents.walk[0, first:end])
            restore(len(day.times), parents.mates[0], pieces)
            tries -= 1
            # A child may turn out to be its mother, once its loops are spliced.
            if cost < least and (abs(cost) > day.epsilon or not length):
                least, length = (cost if abs(cost) > day.epsilon else math.inf), end - first
                for index in range(length):
                    chosen[index] = parents.walk[0, first + index]
    copy_plan(mother, child)
    cost = _trade(day, mother, nursery, prices, chosen[:length])
    changed, flown = _build(day, child, nursery)
    return Birth(differences, changed, flown, cost)


@kernel
def _trade(day: Day, mother: Plan, nursery: Nursery, prices: Prices, cycle: Ints) -> float:
    """Join the far end of each of her edges to the next. Returns the change in the cost of time."""
    pieces, hers = nursery.pieces, nursery.parents.mates[0]
    for index in range(len(cycle)):
        join(day, mother.stops, pieces, wide(hers[cycle[index - 1]]), wide(cycle[index]))
    loop = trace(day, pieces)
    while loop:
        splice(day, mother.stops, pieces, loop, nursery.parents.directed)
        loop = trace(day, pieces)
    cost = 0.0
    for index in range(pieces.counts.trucks):
        last = mother.stops[len(day.times) + pieces.trucks[index]].before
        before = (pieces.stations[last].out if last < len(day.times) else 0.0) + mother.stops[last].leg
        cost += time_cost(prices, wide(0), pieces.times[index]) - time_cost(prices, wide(0), before)
    for index in range(pieces.counts.cuts):
        port = pieces.cuts[index]
        if (pieces.mates[port] == port ^ 1) != (hers[port] == port ^ 1):
            cost += prices.tolls.drone * day.flights[port >> 1] * (-0.25 if hers[port] == port ^ 1 else 0.25)
    return cost


@inline_kernel
def _build(day: Day, child: Plan, nursery: Nursery) -> tuple[int, int]:
    pieces, hers, stops, nodes = nursery.pieces, nursery.parents.mates[0], child.stops, len(day.times)
    mates, changed, flown = pieces.mates, wide(0), wide(0)
    for index in range(pieces.counts.cuts):
        port = wide(pieces.cuts[index])
        customer = port >> 1
        if mates[port] == hers[port] or (changed and nursery.changed[changed - 1] == customer):
            continue
        nursery.changed[changed] = customer
        changed += 1
        if hers[port] == port ^ 1:
            detach(child, day.trucks, customer, stops[customer].leg)
        elif mates[port] == port ^ 1:
            nursery.flown[flown] = customer
            flown += 1

    pieces.counts.visit += 1
    trucks, made = pieces.counts.trucks, 0
    for index in range(2 * trucks):
        port = 2 * (nodes + wide(pieces.trucks[index % trucks])) + (index < trucks)
        if pieces.ends[port].visit != pieces.counts.visit:
            port, length = wide(mates[port]), 0
            while port < 2 * nodes:
                nursery.buffer[length] = port >> 1
                port, length = wide(mates[port ^ 1]), length + 1
            pieces.ends[port].visit = pieces.counts.visit
            set_tour(day.times, day.symmetric, stops, wide(pieces.trucks[made]), nursery.buffer[:length])
            made += 1
    for index in range(flown):
        stops[nursery.flown[index]].vehicle = UNSERVED
    return changed, flown
