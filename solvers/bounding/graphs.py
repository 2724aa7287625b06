"""Shortest paths and spanning trees of a full matrix. Plain loops, which compile in a moment."""

import numpy as np

from solvers.kernels.jit import Flags, Floats, Longs, kernel


def depot_distances(matrix: Floats, symmetric: bool) -> tuple[Floats, Floats]:
    """The shortest ways from the depot to each node, and back."""

    def search(backwards: bool) -> Floats:
        distances = np.where(np.arange(len(matrix)) == 0, 0.0, np.inf)
        _dijkstra(_read_only(matrix), backwards, distances, np.zeros(len(matrix), np.bool_))
        return distances

    out = search(False)
    return out, out if symmetric else search(True)


def spanning_tree(
    matrix: Floats, symmetric: bool, rate: float, charges: Floats, at_depot: Floats
) -> tuple[Longs, Longs, Floats]:
    """Each customer, its parent and its edge's cost: `rate` times the matrix, and both ends' charges."""
    customers, parents, keys = np.arange(1, len(matrix)), np.zeros(len(matrix) - 1, np.int64), at_depot.copy()
    _prim(_read_only(matrix), symmetric, rate, charges, customers, parents, keys, int(keys.argmin()))
    return customers, parents, keys


def _read_only(matrix: Floats) -> Floats:
    return np.broadcast_to(np.ascontiguousarray(matrix), matrix.shape)


@kernel
def _dijkstra(matrix: Floats, backwards: bool, distances: Floats, settled: Flags) -> None:
    node = 0
    for _ in range(len(matrix)):
        settled[node], nearest, least = True, node, np.inf
        for other in range(len(matrix)):
            if not settled[other]:
                through = distances[node] + (matrix[other, node] if backwards else matrix[node, other])
                if through < distances[other]:
                    distances[other] = through
                if distances[other] < least:
                    nearest, least = other, distances[other]
        node = nearest


@kernel
def _prim(
    matrix: Floats,
    symmetric: bool,
    rate: float,
    charges: Floats,
    nodes: Longs,
    parents: Longs,
    keys: Floats,
    nearest: int,
) -> None:
    """A node that joins the tree moves behind those that wait."""
    for left in range(len(nodes) - 1, -1, -1):
        node, parent, key = nodes[nearest], parents[nearest], keys[nearest]
        nodes[nearest], parents[nearest], keys[nearest] = nodes[left], parents[left], keys[left]
        nodes[left], parents[left], keys[left] = node, parent, key
        least = np.inf
        for slot in range(left):
            other = nodes[slot]
            length = matrix[node, other]
            if not symmetric and matrix[other, node] < length:
                length = matrix[other, node]
            key = rate * length + charges[node] + charges[other]
            if key < keys[slot]:
                keys[slot], parents[slot] = key, node
            if keys[slot] < least:
                nearest, least = slot, keys[slot]
