"""Join forward and backward labels across an arc, into whole routes."""

from typing import NamedTuple

import numpy as np

from solvers.branch_and_price.labels import DONE, PAUSED, Graph, Labels, best_partner, carried, slot_of
from solvers.branch_and_price.routes import Routes
from solvers.kernels.clock import now
from solvers.kernels.jit import Floats, Ints, Longs, kernel


class Joins(NamedTuple):
    """By arc, the cheapest route that was found through it, and the two labels that make it."""

    costs: Floats
    fronts: Ints
    backs: Ints
    cursor: Longs


def new_joins(nodes: int, below: float) -> Joins:
    fronts, backs = np.zeros((2, nodes, nodes), np.int32)
    return Joins(np.full((nodes, nodes), below), fronts, backs, np.zeros(2, np.int64))


def joined_routes(fronts: Labels, backs: Labels, joins: Joins, arcs: Longs, symmetric: bool) -> Routes:
    """The different routes through these arcs, which are places in the flattened matrix."""
    routes = np.zeros((len(arcs), 2 * len(joins.costs) + 2), np.int16)
    width = _trace(fronts, backs, joins, arcs, symmetric, routes)
    firsts = {route.tobytes(): index for index, route in enumerate(routes[:, :width])}
    return routes[list(firsts.values()), :width]


@kernel
def _trace(fronts: Labels, backs: Labels, joins: Joins, arcs: Longs, symmetric: bool, routes: Routes) -> int:
    """Returns the width that the routes need. With symmetry, each begins at its lower end."""
    width = 2
    for row in range(len(arcs)):
        tail, head = divmod(arcs[row], len(joins.costs))
        route, front, back = routes[row], joins.fronts[tail, head], joins.backs[tail, head]
        middle = fronts.items[tail, front].stops
        stops = middle + backs.items[head, back].stops
        for place in range(middle, 0, -1):
            label = fronts.items[tail, front]
            route[place], tail, front = tail, label.tail, label.parent
        for place in range(middle + 1, stops + 1):
            label = backs.items[head, back]
            route[place], head, back = head, label.tail, label.parent
        if symmetric and route[1] > route[stops]:
            for place in range(1, stops // 2 + 1):
                route[place], route[stops + 1 - place] = route[stops + 1 - place], route[place]
        width = max(width, stops + 2)
    return width


@kernel
def join(
    graph: Graph,
    fronts: Labels,
    backs: Labels,
    joins: Joins,
    middle: float,
    enough: float,
    state: Longs,
    pause: float,
) -> int:
    """Lower each arc's cost to that of its best route which passes the time `middle` on it, or ends before.

    With a negative `middle`, every route through the arc counts. A cost under `enough` will do.
    """
    cursor = joins.cursor
    while cursor[0] < len(graph.degrees):
        head = cursor[0]
        while cursor[1] < graph.degrees[head]:
            tail = graph.tails[head, cursor[1]]
            cursor[1] += 1
            best, tried = joins.costs[tail, head], 0
            for rank in range(fronts.counts[tail] - 1, -1, -1):
                index = fronts.ranked[tail, rank]
                front = fronts.items[tail, index]
                cost, time = front.cost + graph.costs[tail, head], front.time + graph.times[tail, head]
                if best < enough or cost + backs.cheapest[head, -1] >= best:
                    break
                if time > graph.limit or (time <= middle and head):
                    continue
                if cost + backs.cheapest[head, slot_of(graph, graph.limit - time)] >= best:
                    continue
                for word in range(len(state)):
                    state[word] = fronts.states[tail, index, word] & graph.parities.keeps[tail, head, word]
                path = (
                    cost,
                    time,
                    front.load + graph.loads[tail, head],
                    carried(graph, front.memory, tail, head),
                )
                best, partner = best_partner(graph, backs, head, path, state, best, enough)
                tried += 1
                if partner >= 0:
                    joins.costs[tail, head], joins.fronts[tail, head], joins.backs[tail, head] = (
                        best,
                        index,
                        partner,
                    )
            if tried and now() >= pause:
                return PAUSED
        cursor[0], cursor[1] = head + 1, 0
    return DONE
