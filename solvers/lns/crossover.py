"""Give one plan a few edges of another, after Nagata and Kobayashi's edge assembly crossover (2013).

Where two plans differ, their edges form cycles that alternate between them. Trading the edges of such a
cycle leaves every customer with two. A flown customer counts as having an edge to itself.
"""

from collections import Counter, defaultdict
from itertools import pairwise
from random import Random

import numpy as np

from solvers.kernels.problem import Problem
from solvers.lns.plan import Routes
from solvers.lns.start import deal_flights

Edge = tuple[int, int]


def alternating_cycles(problem: Problem, mother: Routes, father: Routes, random: Random) -> list[list[int]]:
    """Closed walks whose first, third, ... edges are only the mother's, and the others only the father's."""
    hers, his = _edges(problem, mother), _edges(problem, father)
    exits: list[defaultdict[int, list[int]]] = [defaultdict(list), defaultdict(list)]
    for parent, own in enumerate((hers - his, his - hers)):
        for tail, head in own.elements():
            # On one-way times, the mother's edges are walked forwards and the father's backwards.
            if problem.symmetric or parent == 0:
                exits[parent][tail].append(head)
            if problem.symmetric or parent == 1:
                exits[parent][head].append(tail)

    cycles = []
    for start in list(exits[0]):
        walk, seen = [start], {(start, 0): 0}
        while options := exits[parent := (len(walk) - 1) % 2][walk[-1]]:
            node = options.pop(random.randrange(len(options)))
            if problem.symmetric:
                exits[parent][node].remove(walk[-1])
            walk.append(node)
            first = seen.setdefault((node, 1 - parent), len(walk) - 1)
            if first < len(walk) - 1:
                cycle = walk[first:]
                cycles.append([*cycle[1:], cycle[1]] if first % 2 else cycle)
                for index in range(first + 1, len(walk) - 1):
                    del seen[walk[index], index % 2]
                del walk[first + 1 :]
    return cycles


def trade_edges(problem: Problem, mother: Routes, cycle: list[int]) -> tuple[Routes, set[int]]:
    """The mother with the father's edges along `cycle`, and the customers whose edges changed."""
    edges = _edges(problem, mother)
    edges.subtract(_edge(problem, *pair) for pair in zip(cycle[:-1:2], cycle[1::2], strict=True))
    edges.update(_edge(problem, *pair) for pair in zip(cycle[2::2], cycle[1::2], strict=True))
    touched = set(cycle)
    tours, loops = _trace(problem, edges)
    flown = [loop[0] for loop in loops if len(loop) == 1]
    for loop in sorted((loop for loop in loops if len(loop) > 1), key=len, reverse=True):
        touched.update(_splice(problem, tours, loop))
    return Routes(tours, deal_flights(problem, flown)), touched - {0}


def _edge(problem: Problem, tail: int, head: int) -> Edge:
    return (head, tail) if problem.symmetric and head < tail else (tail, head)


def _edges(problem: Problem, routes: Routes) -> Counter[Edge]:
    edges = [pair for tour in routes.trucks for pair in pairwise([0, *tour, 0])]
    if problem.symmetric:
        edges = [(head, tail) if head < tail else (tail, head) for tail, head in edges]
    return Counter(edges + [(customer, customer) for trips in routes.drones for customer in trips])


def _trace(problem: Problem, edges: Counter[Edge]) -> tuple[list[list[int]], list[list[int]]]:
    """The tours through the depot, and the loops that miss it."""
    exits: list[list[int]] = [[] for _ in problem.times]
    for tail, head in edges.elements():
        exits[tail].append(head)
        if problem.symmetric:
            exits[head].append(tail)
    tours: list[list[int]] = []
    loops: list[list[int]] = []
    for start in range(len(exits)):
        while exits[start]:
            walk = [start]
            while len(walk) == 1 or walk[-1] != start:
                walk.append(exits[walk[-1]].pop())
                if problem.symmetric:
                    exits[walk[-1]].remove(walk[-2])
            (loops if start else tours).append(walk[1:] if start else walk[1:-1])
    return tours, loops


def _splice(problem: Problem, tours: list[list[int]], loop: list[int]) -> list[int]:
    """Open `loop` and a tour where joining them adds least. Returns the four nodes at the joints."""
    places = [(tour, index) for tour in tours for index in range(len(tour) + 1)]
    tails = np.array([node for tour in tours for node in (0, *tour)])
    heads = np.array([node for tour in tours for node in (*tour, 0)])
    times, options = problem.times, []
    for ring in (loop, loop[::-1]) if problem.symmetric else (loop,):
        entries, leavings = np.array(ring), np.array([ring[-1], *ring[:-1]])
        added = times[tails[:, None], entries] + times[leavings, heads[:, None]]
        added -= times[tails, heads][:, None] + times[leavings, entries]
        place, entry = divmod(int(added.argmin()), len(ring))
        options.append((added[place, entry], place, ring[entry:] + ring[:entry]))
    _, place, opened = min(options)
    tour, index = places[place]
    tour[index:index] = opened
    return [int(tails[place]), int(heads[place]), opened[0], opened[-1]]
