"""Whom each customer remembers. It begins with its nearest, and grows wherever the LP's routes circle."""

import numpy as np

from solvers.branch_and_price.routes import WORD, Routes, as_tours
from solvers.kernels.jit import Flags, Floats

FIRST, MOST = 8, 20


class Neighbourhoods:
    def __init__(self, times: Floats) -> None:
        nodes = len(times)
        self.neighbours = np.zeros((nodes, WORD), np.int32)
        self.bits = np.zeros((nodes, nodes), np.int64)
        self.sizes = [0] * nodes
        nearest = np.argsort((times + times.T)[1:, 1:], axis=1, kind="stable")[:, :FIRST] + 1
        for node, others in enumerate(nearest.tolist(), 1):
            for other in (node, *others):
                self._add(node, other)

    def forbid_cycles(self, routes: Routes) -> bool:
        """Forbid each route's shortest cycle that there is room for. Whether any was."""
        before = sum(self.sizes)
        for tour in as_tours(routes):
            for customer, between in sorted(_cycles(tour), key=lambda cycle: len(cycle[1])):
                # Without U-turns, whole edges make whole routes, so these always get room.
                most = WORD if len(between) == 1 else MOST
                if all(self.bits[node, customer] or self.sizes[node] < most for node in between):
                    for node in between:
                        self._add(node, customer)
                    break
        return sum(self.sizes) > before

    def allow(self, routes: Routes) -> Flags:
        allowed, remembered = np.ones(len(routes), np.bool_), routes > 0
        for span in range(1, routes.shape[1]):
            earlier, later = routes[:, :-span], routes[:, span:]
            remembered = remembered[:, :-1] & (self.bits[later, earlier] > 0)
            if not remembered.any():
                break
            allowed &= ~(remembered & (earlier == later)).any(axis=1)
        return allowed

    def _add(self, node: int, other: int) -> None:
        if not self.bits[node, other]:
            self.neighbours[node, self.sizes[node]], self.bits[node, other] = other, 1 << self.sizes[node]
            self.sizes[node] += 1


def _cycles(tour: list[int]) -> list[tuple[int, list[int]]]:
    """Each customer that is served again, with the stops in between."""
    last_seen: dict[int, int] = {}
    cycles = []
    for place, customer in enumerate(tour):
        if customer in last_seen:
            cycles.append((customer, tour[last_seen[customer] + 1 : place]))
        last_seen[customer] = place
    return cycles
