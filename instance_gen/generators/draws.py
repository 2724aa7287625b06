"""Random draws that are the same on every machine and under every version of Python and numpy.

Python promises a stable sequence for `random()` alone, and the last bit of `log` or `cos` depends on the C
library. So everything here is plain arithmetic on `random()`.
"""

import random


class Draws:
    def __init__(self, seed: int) -> None:
        self._next = random.Random(seed).random

    def uniform(self, high: float) -> float:
        return self._next() * high

    def below(self, count: int) -> int:
        return int(self._next() * count)

    def bell(self) -> float:
        """Close to a standard normal: twelve uniform draws have a variance of 1."""
        total = -6.0
        for _ in range(12):  # Not sum(), whose rounding changed in Python 3.12.
            total += self._next()
        return total

    def order(self, count: int) -> list[int]:
        """The numbers below `count`, shuffled."""
        return sorted(range(count), key=lambda _: self._next())
