"""Variable-depth search: a chain of sequential 3-opt moves (Lin and Kernighan 1973; Helsgaun 2000).

Nodes are t1, t2, ... as in those papers: edges t1-t2, t3-t4 and t5-t6 leave the tour, and t2-t3, t4-t5 and
t6-t1 enter it. On asymmetric times only the move that reverses nothing is used.
"""

from typing import NamedTuple

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel, wide
from solvers.kernels.ring import FORWARD, Ring, beside, steps, swap_segments, two_opt, undo

MAX_DEPTH = 6
TWO_OPT, TWO_FLIPS, SWAP, TURN_BOTH = range(4)


class Move(NamedTuple):
    gain: float  # before the edge t6-t1 closes the tour
    kind: int
    t3: int
    t4: int
    t5: int
    t6: int


class Chain(NamedTuple):
    times: Floats
    neighbours: Ints
    width: int  # how many neighbours each node has
    symmetric: bool
    epsilon: float
    touched: Ints  # t2 to t6 of each move so far


@inline_kernel
def _was_added(touched: Ints, depth: int, a: int, b: int) -> bool:
    for level in range(depth):
        for slot in (0, 2):
            first, second = touched[level, slot], touched[level, slot + 1]
            if (first == a and second == b) or (first == b and second == a):
                return True
    return False


@inline_kernel
def _best_move(chain: Chain, ring: Ring, t1: int, t2: int, direction: int, gain: float, depth: int) -> Move:
    """The first move that shortens the tour, else the most promising one to go on from."""
    times, best = chain.times, Move(0.0, SWAP, 0, 0, 0, 0)
    after_t2 = beside(ring, t2, direction)
    for rank3 in range(chain.width):
        t3 = wide(chain.neighbours[t2, rank3])
        gain3 = gain - times[t2, t3]
        if gain3 <= chain.epsilon:
            break
        if t3 == t1 or (chain.symmetric and t3 == after_t2):
            continue
        span = steps(ring, t2, t3, direction)
        for way in range(2 if chain.symmetric else 1):
            t4 = beside(ring, t3, -direction if way else direction)
            if _was_added(chain.touched, depth, t3, t4):
                continue
            gain4 = gain3 + times[t4, t3]
            if way and gain4 - times[t4, t1] > chain.epsilon:
                return Move(gain4, TWO_OPT, t3, t4, t3, t4)
            for rank5 in range(chain.width):
                t5 = wide(chain.neighbours[t4, rank5])
                gain5 = gain4 - times[t4, t5]
                if gain5 <= chain.epsilon:
                    break
                inside = steps(ring, t2, t5, direction) < span
                if (t5 == t3) | (t5 == t1) or not (inside or way):
                    continue
                for turn in range(2 if chain.symmetric and not way and t5 != t2 else 1):
                    t6 = beside(ring, t5, direction if inside and not turn else -direction)
                    gain6 = gain5 + times[t6, t5]
                    closes = gain6 - times[t6, t1] > chain.epsilon
                    if (
                        t6 != t4
                        and (closes or gain6 > best.gain)
                        and not _was_added(chain.touched, depth, t5, t6)
                    ):
                        kind = TWO_FLIPS if way else (TURN_BOTH if turn else SWAP)
                        best = Move(gain6, kind, t3, t4, t5, t6)
                        if closes:
                            return best
    return best


@kernel
def _apply(ring: Ring, t1: int, t2: int, direction: int, move: Move) -> None:
    if move.kind == SWAP:
        if direction == FORWARD:
            swap_segments(ring, t2, move.t6, move.t4)
        else:
            swap_segments(ring, move.t3, move.t5, t1)
    elif move.kind == TURN_BOTH:
        two_opt(ring, t1, t2, move.t6, move.t5)
        two_opt(ring, t2, move.t5, move.t3, move.t4)
    else:
        two_opt(ring, t1, t2, move.t4, move.t3)
        if move.kind == TWO_FLIPS:
            two_opt(ring, t1, move.t4, move.t6, move.t5)


@kernel
def improve_from(chain: Chain, ring: Ring, t1: int, t2: int) -> tuple[float, int]:
    """Try to shorten the tour by breaking the edge t2-t1. Returns the gain and the number of moves kept."""
    mark, gain = wide(ring.logged[0]), chain.times[t2, t1]
    for depth in range(MAX_DEPTH):
        direction = FORWARD if beside(ring, t1, FORWARD) == t2 else -FORWARD
        move = _best_move(chain, ring, t1, t2, direction, gain, depth)
        closed = move.gain - chain.times[move.t6, t1]
        if move.gain <= 0.0 or (closed <= chain.epsilon and depth == MAX_DEPTH - 1):
            break
        _apply(ring, t1, t2, direction, move)
        for slot, node in enumerate((t2, move.t3, move.t4, move.t5, move.t6)):
            chain.touched[depth, slot] = node
        if closed > chain.epsilon:
            return closed, depth + 1
        t2, gain = move.t6, move.gain
    undo(ring, mark)
    return 0.0, 0
