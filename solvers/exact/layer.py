"""The edge and visit variables on which subtours are found and cut off."""

from typing import NamedTuple

import numpy as np
from pyscipopt import Model, Variable
from pyscipopt.scip import Solution as Point

from solvers.exact.separation import Subtour
from solvers.kernels.jit import Floats, Ints

Terms = list[tuple[Variable, float]]
Support = tuple[Ints, Ints, Floats, Floats]


class Cut(NamedTuple):
    """The sum of `terms` is at most `limit`."""

    terms: Terms
    limit: float = 0.0


class Layer(NamedTuple):
    """One truck, or all of them pooled. The depot's visits count the tours."""

    tails: Ints
    heads: Ints
    edges: list[Variable]
    visits: list[Variable]

    def values(self, model: Model, point: Point | None) -> Support:
        """The arguments of the separation routines, at `point` or else at the LP's solution."""
        edges, visits = (
            np.array(read(model, point, group), np.float64) for group in (self.edges, self.visits)
        )
        return self.tails, self.heads, edges, visits

    def inner_cut(self, subtour: Subtour) -> Cut:
        side, weights = subtour.smaller_side(), subtour.visit_weights()
        edges = [
            (self.edges[edge], 1.0) for edge in np.flatnonzero(side[self.tails] & side[self.heads]).tolist()
        ]
        return Cut(edges + [(self.visits[node], weights[node]) for node in np.flatnonzero(weights).tolist()])

    def border_cut(self, subtour: Subtour) -> Cut:
        """The same cut as the thesis writes it (3.14, 3.28), for directed edges."""
        leaving = np.flatnonzero(subtour.members[self.tails] & ~subtour.members[self.heads]).tolist()
        return Cut([(self.visits[subtour.anchor], 1.0), *((self.edges[arc], -1.0) for arc in leaving)])


def read(model: Model, point: Point | None, variables: list[Variable]) -> list[float]:
    if point is None:
        return [variable.getLPSol() for variable in variables]
    return [model.getSolVal(point, variable) for variable in variables]


def trace_tours(
    tails: Ints, heads: Ints, values: Floats, directed: bool
) -> list[tuple[list[int], list[int]]]:
    """The tours of an integer solution without subtours: each one's customers and edges."""
    exits: dict[int, list[tuple[int, int]]] = {0: []}
    for edge in np.repeat(np.arange(len(values)), np.round(values).astype(int)).tolist():
        tail, head = int(tails[edge]), int(heads[edge])
        exits.setdefault(tail, []).append((head, edge))
        if not directed:
            exits.setdefault(head, []).append((tail, edge))
    tours = []
    while exits[0]:
        nodes = [0]
        edges: list[int] = []
        while not edges or nodes[-1]:
            node, edge = exits[nodes[-1]].pop()
            if not directed:
                exits[node].remove((nodes[-1], edge))
            nodes.append(node)
            edges.append(edge)
        tours.append((nodes[1:-1], edges))
    return tours
