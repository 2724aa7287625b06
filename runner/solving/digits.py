"""One number of decimals for figures that stand together."""

import math
from collections.abc import Iterable
from decimal import ROUND_FLOOR, Decimal
from typing import NamedTuple

_LEAST_DECIMALS = 2
TIME_DIGITS, COST_DIGITS = 4, 6


class Digits(NamedTuple):
    """`notation` is f, or e for figures too small or too large to write out."""

    decimals: int
    notation: str = "f"

    @classmethod
    def for_all(cls, figures: Iterable[float], significant: int = TIME_DIGITS) -> "Digits":
        """None for whole numbers. Otherwise two, or more if the largest needs them to be `significant`."""
        figures = [abs(figure) for figure in figures if math.isfinite(figure)]
        largest = max(figures, default=0.0)
        if largest and not 1e-4 <= largest < 1e15:
            return cls(significant - 1, "e")
        if all(math.isclose(figure, round(figure), rel_tol=1e-12) for figure in figures):
            return cls(0)
        return cls(max(_LEAST_DECIMALS, significant - 1 - math.floor(math.log10(largest))))

    def text(self, figure: float) -> str:
        return f"{figure:z.{self.decimals}{self.notation}}"

    def text_below(self, bound: float) -> str:
        """Rounded down, so that a lower bound still holds as it is printed."""
        exact = Decimal(repr(float(bound)))
        last_digit = (exact.adjusted() if self.notation == "e" else 0) - self.decimals
        return self.text(float(exact.quantize(Decimal(1).scaleb(last_digit), ROUND_FLOOR)))
