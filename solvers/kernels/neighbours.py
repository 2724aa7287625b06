"""Candidate lists: for each node, the few others worth linking it to."""

from solvers.kernels.jit import Floats, Ints, inline_kernel, kernel

SPREAD = 4


@inline_kernel
def _insert_sorted(row: Floats, chosen: Ints, count: int, node: int) -> None:
    slot = count
    while slot > 0 and row[chosen[slot - 1]] > row[node]:
        chosen[slot] = chosen[slot - 1]
        slot -= 1
    chosen[slot] = node


@kernel
def choose_neighbours(times: Floats, node: int, members: Ints, chosen: Ints, scratch: Ints) -> None:
    """Fill `chosen`, nearest first, from the other `members`, of which there must be enough.

    A few are picked for lying in different directions, so that a cluster is linked to the next one.
    """
    row = times[node]
    width, count, left = len(chosen), 0, 0
    for other in members:
        if other == node:
            continue
        scratch[left] = other
        left += 1
        if count < width:
            _insert_sorted(row, chosen, count, other)
            count += 1
        elif row[other] < row[chosen[width - 1]]:
            _insert_sorted(row, chosen, width - 1, other)
    if left <= width:
        return

    radius, kept = row[chosen[width - 1]], width
    for _ in range(min(SPREAD, width // 2)):
        if left == 0:
            break
        pick = scratch[0]
        for other in scratch[:left]:
            if row[other] < row[pick]:
                pick = other
        if row[pick] > radius:
            kept -= 1
            for slot in range(kept, width - 1):
                chosen[slot] = chosen[slot + 1]
            chosen[width - 1] = pick
        left = _drop_behind(times[pick], row, pick, scratch, left)


@inline_kernel
def _drop_behind(from_pick: Floats, from_node: Floats, pick: int, candidates: Ints, count: int) -> int:
    kept = 0
    for other in candidates[:count]:
        candidates[kept] = other
        kept += (other != pick) & (from_pick[other] >= from_node[other])
    return kept
