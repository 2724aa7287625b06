"""A closed tour in an array, changed only by reversals, which can be undone."""

from typing import NamedTuple

from solvers.kernels.jit import Ints, inline_kernel, kernel, wide

FORWARD, BACKWARD = 1, -1


class Ring(NamedTuple):
    order: Ints  # exactly the nodes of the tour
    position: Ints
    log: Ints  # start and length of each reversal
    logged: Ints  # one number: how many


@inline_kernel
def beside(ring: Ring, node: int, direction: int) -> int:
    index = ring.position[node] + direction
    return wide(ring.order[0 if index == len(ring.order) else index])


@inline_kernel
def steps(ring: Ring, start: int, end: int, direction: int) -> int:
    """How many steps lead from node `start` to node `end`."""
    count = (ring.position[end] - ring.position[start]) * direction
    return count + len(ring.order) if count < 0 else count


@kernel
def _reverse(order: Ints, position: Ints, start: int, length: int) -> None:
    size = len(order)
    left, right = start, (start + length - 1) % size
    for _ in range(length // 2):
        first, second = order[left], order[right]
        order[left], order[right] = second, first
        position[second], position[first] = left, right
        left = left + 1 if left + 1 < size else 0
        right = right - 1 if right > 0 else size - 1


@kernel
def reverse(ring: Ring, start: int, length: int) -> None:
    """Reverse `length` nodes from index `start` on, wrapping round."""
    start %= len(ring.order)
    _reverse(ring.order, ring.position, start, length)
    ring.log[ring.logged[0], 0] = start
    ring.log[ring.logged[0], 1] = length
    ring.logged[0] += 1


@kernel
def undo(ring: Ring, mark: int) -> None:
    """Take back every reversal after the first `mark`."""
    for entry in range(ring.logged[0] - 1, mark - 1, -1):
        _reverse(ring.order, ring.position, wide(ring.log[entry, 0]), wide(ring.log[entry, 1]))
    ring.logged[0] = mark


@kernel
def two_opt(ring: Ring, a: int, b: int, c: int, d: int) -> None:
    """Replace edges a-b and c-d, which point the same way, by a-c and b-d. May turn the whole ring round."""
    if beside(ring, a, FORWARD) != b:
        a, b, c, d = b, a, d, c
    length = steps(ring, b, c, FORWARD) + 1
    if 2 * length <= len(ring.order):
        reverse(ring, wide(ring.position[b]), length)
    else:
        reverse(ring, wide(ring.position[d]), len(ring.order) - length)


@kernel
def swap_segments(ring: Ring, a: int, b: int, c: int) -> None:
    """Cut before nodes a, b and c, met in that order, and rejoin the pieces in the other order, unturned."""
    first, second, third = steps(ring, a, b, FORWARD), steps(ring, b, c, FORWARD), steps(ring, c, a, FORWARD)
    # Swapping any two pieces gives the same ring, so the longest stays put.
    if first >= second and first >= third:
        a, first, second = b, second, third
    elif second >= third:
        a, first, second = c, third, first
    start = wide(ring.position[a])
    reverse(ring, start, first)
    reverse(ring, start + first, second)
    reverse(ring, start, first + second)
