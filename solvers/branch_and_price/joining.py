"""Join forward and backward labels across an arc, into whole routes."""

from typing import NamedTuple

import numpy as np

from solvers.branch_and_price.labels import DONE, PAUSED, Graph, Labels, best_partner, carried, slot_of
from solvers.branch_and_price.routes import Routes, as_table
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
    tails, heads = np.divmod(arcs, len(joins.costs))
    ways_out = _traced(fronts, tails, joins.fronts[tails, heads])
    ways_home = _traced(backs, heads, joins.backs[tails, heads])
    tours = [(*reversed(out), *home) for out, home in zip(ways_out, ways_home, strict=True)]
    return as_table([*dict.fromkeys(min(tour, tour[::-1]) if symmetric else tour for tour in tours)])


def _traced(labels: Labels, nodes: Longs, places: Ints) -> list[list[int]]:
    """Each label's customers, from its node back to the depot."""
    columns = [nodes]
    while columns[-1].any():
        found = labels.items[columns[-1], places]
        places = found["parent"]
        columns.append(found["tail"])
    return [row[: row.index(0)] for row in np.stack(columns, axis=1).tolist()]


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
