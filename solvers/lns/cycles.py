"""Where two plans differ, their edges form cycles that alternate between them.

An edge joins two *ports*: port 2s is the way into stop s, and 2s + 1 the way out. A flown customer counts as
having an edge to itself, and all depots as one place.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Ints, inline_kernel, kernel, wide
from solvers.kernels.rng import Rng, below
from solvers.lns.plan import Plan, Records, site


class Parents(NamedTuple):
    """The first index is 0 for the mother and 1 for the father."""

    mates: Ints  # by port: the one at the other end of its edge
    free: np.ndarray  # by port: whether its edge is that parent's alone, and in no cycle yet
    walk: Ints  # the ports by which each edge of a walk was entered
    seen: Ints  # by site: after which of that parent's edges the walk was there, from 1
    nodes: int
    directed: bool  # the mother's edges are then walked forwards, and the father's backwards


def new_parents(nodes: int, trucks: int, directed: bool) -> Parents:
    mates, walk, seen = np.zeros((3, 2, 2 * (nodes + trucks)), np.int32)
    return Parents(mates, np.zeros(mates.shape, np.bool_), walk, seen, nodes, directed)


@kernel
def compare(parents: Parents, mother: Plan, father: Plan, starts: Ints) -> int:
    """Find the edges that only one has. Lists the mother's in `starts`, and returns how many they are."""
    mates, free, nodes, ports = parents.mates, parents.free, parents.nodes, parents.mates.shape[1]
    trucks = ports // 2 - nodes
    _list_mates(mother.stops, trucks, mates[0])
    _list_mates(father.stops, trucks, mates[1])
    for port in range(2, 2 * nodes, 2):
        hers, her_next = site(nodes, wide(mates[0, port] >> 1)), site(nodes, wide(mates[0, port + 1] >> 1))
        his, his_next = site(nodes, wide(mates[1, port] >> 1)), site(nodes, wide(mates[1, port + 1] >> 1))
        turned = wide((hers != his) & (her_next != his_next) & (not parents.directed))
        free[0, port] = free[1, port + turned] = hers != (his_next if turned else his)
        free[0, port + 1] = free[1, port + 1 - turned] = her_next != (his if turned else his_next)

    surplus = 0  # of the mother's idle trucks
    for truck in range(trucks):
        surplus += (mother.vehicles[truck].stops == 0) - (father.vehicles[truck].stops == 0)
    for parent in range(2):
        spare = -surplus if parent else surplus
        for port in range(2 * nodes, ports):
            mate = mates[parent, port]
            free[parent, port] = free[parent, mate] if mate < 2 * nodes else spare > 0
            spare -= (mate >= 2 * nodes) & port

    count = 0
    for port in range(3, ports, 2):
        starts[count] = port
        count += free[0, port]
    return count


@kernel
def _list_mates(stops: Records, trucks: int, mates: Ints) -> None:
    for stop in range(1, len(mates) // 2):
        driven = stops[stop].vehicle < trucks
        mates[2 * stop] = 2 * (wide(stops[stop].before) if driven else stop) + 1
        mates[2 * stop + 1] = 2 * (wide(stops[stop].after) if driven else stop)


@kernel
def find_cycle(parents: Parents, port: int, rng: Rng) -> tuple[int, int]:
    """Walk on from a free port of the mother's. The cycle is then her edges at `walk[0, first:end]`."""
    mates, free, walk, seen, nodes = parents.mates, parents.free, parents.walk, parents.seen, parents.nodes
    start, parent, edges = site(nodes, port >> 1), wide(0), wide(0)
    seen[1, start] = 1
    while True:
        walk[parent, edges // 2], mate = port, wide(mates[parent, port])
        free[parent, port] = free[parent, mate] = False
        edges, here = edges + 1, site(nodes, mate >> 1)
        if seen[parent, here]:
            break
        seen[parent, here], parent = edges + 1, 1 - parent
        port = _free_port(parents, parent, mate, rng)

    lead = wide(seen[parent, here]) - 1
    seen[1, start] = 0
    for edge in range(edges):
        parent = edge % 2
        port = wide(walk[parent, edge // 2])
        seen[parent, site(nodes, wide(mates[parent, port] >> 1))] = 0
        free[parent, port] = free[parent, mates[parent, port]] = edge < lead
    return (lead + 1) // 2, (edges + 1) // 2


@inline_kernel
def _free_port(parents: Parents, parent: int, arrival: int, rng: Rng) -> int:
    """One of that parent's at the same place. There is one, since both have as many edges everywhere."""
    depots = 2 * parents.nodes
    first, count = (arrival & ~1, 2) if arrival < depots else (depots, parents.mates.shape[1] - depots)
    offset = below(rng, count)
    while True:
        port = first + offset
        if parents.free[parent, port] and not (parents.directed and (port ^ arrival) & 1):
            return port
        offset = offset + 1 if offset + 1 < count else 0
