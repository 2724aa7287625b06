"""Find sets of customers that a solution of the relaxation links too weakly to the depot.

A set without the depot must be entered and left as often as any of its customers is visited. Since flow
is conserved, both directions are counted together: the edges across its border sum to twice that.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Flags, Floats, Ints, allocating_kernel, kernel, wide

NOISE = 1e-7


class Subtour(NamedTuple):
    members: Flags
    anchor: int  # its most visited customer

    def smaller_side(self) -> Flags:
        """Given the degrees, the cut says of either side: edges inside <= its visits - the anchor's."""
        return self.members if 2 * self.members.sum() <= len(self.members) else ~self.members

    def visit_weights(self) -> Floats:
        """The visits' coefficients in that form, once all terms are on the left."""
        weights = -self.smaller_side().astype(np.float64)
        weights[self.anchor] += 1
        return weights


class Network(NamedTuple):
    """Edge e is the arcs 2e and 2e + 1; the arcs out of a node are chained from `first` through `later`."""

    first: Ints
    later: Ints
    heads: Ints
    capacities: Floats


def integer_subtours(tails: Ints, heads: Ints, values: Floats, visits: Floats) -> list[Subtour]:
    """Algorithm 1: the components that miss the depot."""
    labels = _components(_network(tails, heads, np.round(values), len(visits)))
    return [Subtour(labels == label, int(label)) for label in np.unique(labels[visits > 0.5]) if label]


def fractional_subtours(
    tails: Ints, heads: Ints, values: Floats, visits: Floats, violation: float
) -> list[Subtour]:
    """Algorithms 2 and 3: minimum cuts that fall short by more than `violation`. Empty only if none does."""
    order = (np.argsort(-visits[1:], kind="stable") + 1).astype(np.int32)
    sets, anchors = _minimum_cuts(_network(tails, heads, values, len(visits)), visits, order, violation)
    return [Subtour(members, anchor) for members, anchor in zip(sets, anchors.tolist(), strict=True)]


def overused_edges(
    tails: Ints, heads: Ints, values: Floats, visits: Floats, violation: float
) -> list[Subtour]:
    """The sets of two: an edge that is used more than one of its customers is visited."""
    found = []
    for edge in np.flatnonzero(values > np.minimum(visits[tails], visits[heads]) + violation):
        pair = [int(tails[edge]), int(heads[edge])]
        if all(pair):
            members = np.zeros(len(visits), np.bool_)
            members[pair] = True
            found.append(Subtour(members, max(pair, key=lambda node: visits[node])))
    return found


def _network(tails: Ints, heads: Ints, values: Floats, nodes: int) -> Network:
    used = values > NOISE
    ends = np.stack([heads[used], tails[used]], axis=1).astype(np.int32).ravel()
    network = Network(np.full(nodes, -1, np.int32), np.empty_like(ends), ends, np.repeat(values[used], 2))
    _chain_arcs(network)
    return network


@kernel
def _chain_arcs(network: Network) -> None:
    for arc in range(len(network.heads)):
        tail = network.heads[arc ^ 1]
        network.later[arc], network.first[tail] = network.first[tail], arc


@kernel
def _search(network: Network, room: Floats, start: int, sinks: Flags, queue: Ints, via: Ints) -> int:
    """Breadth first along arcs with room, until a sink. Returns how many nodes `queue` then holds."""
    queue[0], via[start], size, done = start, len(room), 1, 0
    while done < size:
        arc = network.first[queue[done]]
        done += 1
        while arc >= 0:
            head = network.heads[arc]
            if via[head] < 0 and room[arc] > NOISE:
                queue[size], via[head], size = head, arc, size + 1
                if sinks[head]:
                    return size
            arc = network.later[arc]
    return size


@allocating_kernel
def _components(network: Network) -> Ints:
    """Each node's label: the least node of its component."""
    nodes = len(network.first)
    labels, queue, via = np.zeros(nodes, np.int32), np.zeros(nodes, np.int32), np.full(nodes, -1, np.int32)
    no_sinks = np.zeros(nodes, np.bool_)
    for start in range(nodes):
        if via[start] < 0:
            for node in queue[: _search(network, network.capacities, start, no_sinks, queue, via)]:
                labels[node] = start
    return labels


@allocating_kernel
def _minimum_cuts(network: Network, visits: Floats, order: Ints, violation: float) -> tuple[Flags, Ints]:
    nodes = len(visits)
    sets, anchors, found = np.zeros((nodes, nodes), np.bool_), np.zeros(nodes, np.int32), 0
    sinks, covered = np.zeros(nodes, np.bool_), np.zeros(nodes, np.bool_)
    queue, via = np.zeros(nodes, np.int32), np.full(nodes, -1, np.int32)
    sinks[0] = True
    for customer in order:
        if covered[customer]:
            continue
        room, missing = network.capacities.copy(), 2 * visits[customer]
        while missing > 2 * violation:
            size = _search(network, room, wide(customer), sinks, queue, via)
            reached = sinks[queue[size - 1]]
            if reached:
                missing -= _augment(network, room, via, customer, queue[size - 1])
            for node in queue[:size]:
                via[node] = -1
                if not reached:
                    sets[found, node] = covered[node] = True
            if not reached:
                anchors[found], found = customer, found + 1
                break
        # Later customers are visited no more than this one, so a violated set of theirs cannot hold it.
        sinks[customer] = True
    return sets[:found], anchors[:found]


@kernel
def _augment(network: Network, room: Floats, via: Ints, source: int, sink: int) -> float:
    amount, node = np.inf, sink
    while node != source:
        amount, node = min(amount, room[via[node]]), network.heads[via[node] ^ 1]
    node = sink
    while node != source:
        room[via[node]] -= amount
        room[via[node] ^ 1] += amount
        node = network.heads[via[node] ^ 1]
    return amount
