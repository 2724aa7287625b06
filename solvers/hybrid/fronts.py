"""Sets of labels without a dominated one, for one position and one truck index.

A front is sorted by the current truck's time, so a label can only be dominated by an earlier one. A sweep
therefore needs no more than the staircase of drone time and cost of the labels that it has passed.
"""

from typing import NamedTuple

import numpy as np

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel

LABEL_BYTES, STEP_BYTES = 28, 20
DOMINATED = -1


class Pool(NamedTuple):
    closed: Floats  # c^preVeh
    current: Floats  # c^curVeh
    drone: Floats  # c^drone
    parent: Ints


class Stairs(NamedTuple):
    """Drone time falls and cost rises from step to step."""

    drone: Floats
    cost: Floats
    label: Ints


def new_pool(capacity: int) -> Pool:
    # Pages that no label reaches are never touched, and so take no memory.
    return Pool(np.empty(capacity), np.empty(capacity), np.empty(capacity), np.empty(capacity, np.int32))


def new_stairs(capacity: int) -> Stairs:
    return Stairs(np.empty(capacity), np.empty(capacity), np.empty(capacity, np.int32))


@inline_kernel
def put(pool: Pool, label: int, closed: float, current: float, drone: float, parent: int) -> None:
    pool.closed[label] = closed
    pool.current[label] = current
    pool.drone[label] = drone
    pool.parent[label] = parent


@inline_kernel
def copy(source: Pool, label: int, target: Pool, place: int) -> None:
    put(target, place, source.closed[label], source.current[label], source.drone[label], source.parent[label])


@inline_kernel
def cost_of(pool: Pool, label: int, home: float, floor: float) -> float:
    """The makespan if the current truck drove `home` now, or `floor` if that is more."""
    return max(max(pool.closed[label], floor), max(pool.current[label] + home, pool.drone[label]))


@inline_kernel
def add_step(stairs: Stairs, steps: int, drone: float, cost: float, label: int) -> int:
    """Add a step and drop those that it dominates. Returns the new number of steps, or DOMINATED."""
    end = steps
    while end > 0 and stairs.drone[end - 1] <= drone:
        end -= 1
    if end < steps and stairs.cost[end] <= cost:
        return DOMINATED
    place = end
    while place > 0 and stairs.cost[place - 1] >= cost:
        place -= 1
    if end < steps and stairs.drone[end] == drone:
        end += 1
    shift = place + 1 - end
    if shift:
        for count in range(steps - end):
            step = steps - 1 - count if shift > 0 else end + count
            stairs.drone[step + shift] = stairs.drone[step]
            stairs.cost[step + shift] = stairs.cost[step]
            stairs.label[step + shift] = stairs.label[step]
    stairs.drone[place], stairs.cost[place], stairs.label[place] = drone, cost, label
    return steps + shift


@inline_kernel
def _comes_first(pool: Pool, one: int, other: int, home: float, floor: float) -> bool:
    if pool.current[one] != pool.current[other]:
        return pool.current[one] < pool.current[other]
    if pool.drone[one] != pool.drone[other]:
        return pool.drone[one] < pool.drone[other]
    return cost_of(pool, one, home, floor) <= cost_of(pool, other, home, floor)


@kernel
def merge(pool: Pool, stairs: Stairs, begin: int, middle: int, end: int, home: float, floor: float) -> int:
    """Merge the sorted ranges begin:middle and middle:end into one front at `begin`, and return its end."""
    old, new, out, steps = begin, middle, end, 0
    while old < middle or new < end:
        if new == end or (old < middle and _comes_first(pool, old, new, home, floor)):
            label, old = old, old + 1
        else:
            label, new = new, new + 1
        after = add_step(stairs, steps, pool.drone[label], cost_of(pool, label, home, floor), label)
        if after != DOMINATED:
            copy(pool, label, pool, out)
            steps, out = after, out + 1
    for label in range(end, out):
        copy(pool, label, pool, begin + label - end)
    return begin + out - end


@kernel
def keep_lightest(pool: Pool, keys: Floats, begin: int, end: int, limit: int) -> int:
    """Keep, in their order, the `limit` labels of least closed + current + drone (section 5.3.1)."""
    for label in range(begin, end):
        keys[label - begin] = pool.closed[label] + pool.current[label] + pool.drone[label]
    heaviest = _select(keys, end - begin, limit - 1)
    ties = 0
    for index in range(limit):
        ties += keys[index] == heaviest
    out = begin
    for label in range(begin, end):
        key = pool.closed[label] + pool.current[label] + pool.drone[label]
        if key < heaviest or (key == heaviest and ties > 0):
            ties -= key == heaviest
            copy(pool, label, pool, out)
            out += 1
    return out


@kernel
def _select(keys: Floats, count: int, rank: int) -> float:
    """Hoare's selection: the key of this rank, with none larger before it."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = keys[rank], low, high
        while left <= right:
            while keys[left] < pivot:
                left += 1
            while keys[right] > pivot:
                right -= 1
            if left <= right:
                keys[left], keys[right] = keys[right], keys[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return keys[rank]
