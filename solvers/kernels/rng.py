"""Random numbers from explicit state (Steele, Lea and Flood's SplitMix64), the same on every machine."""

import hashlib

import numpy as np
from numpy.typing import NDArray

from solvers.kernels.jit import Ints, inline_kernel, kernel

Rng = NDArray[np.uint64]


def new_rng(seed: int) -> Rng:
    digest = hashlib.sha256(str(int(seed)).encode()).digest()
    return np.array([int.from_bytes(digest[:8], "little")], dtype=np.uint64)


@inline_kernel
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline_kernel
def below(rng: Rng, bound: int) -> int:
    """A whole number in [0, bound)."""
    return int(uniform(rng) * bound)


@kernel
def shuffle(rng: Rng, values: Ints, count: int) -> None:
    """Put the first `count` values in random order."""
    for last in range(count - 1, 0, -1):
        other = below(rng, last + 1)
        values[last], values[other] = values[other], values[last]
