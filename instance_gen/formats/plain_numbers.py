"""Numbers as programs write them: a decimal point, and no grouping."""

import math
from collections.abc import Sequence

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import LineError, brief, quoted
from instance_gen.limits import MAX_MAGNITUDE


def number(word: str, line: int, what: str) -> float:
    try:
        value = math.nan if "_" in word else float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        hint = "; use a decimal point, and no other marks" if "," in word else ""
        raise LineError(line, f"{what} is {quoted(word)}, which is not a number{hint}.") from None
    if not abs(value) <= MAX_MAGNITUDE:
        raise LineError(line, f"{what} is {quoted(word)}, not a finite number up to {MAX_MAGNITUDE:g}.")
    return value


def whole_number(word: str, line: int, what: str) -> int:
    value = number(word, line, what)
    if not value.is_integer() or abs(value) >= 2**53:
        raise LineError(line, f"{what} is {quoted(word)}, not a whole number of up to 15 digits.")
    return int(value)


def amount(word: str, line: int, what: str) -> float:
    if (value := number(word, line, what)) < 0:
        raise LineError(line, f"{what} is {quoted(word)}, and it cannot be negative.")
    return value


def check_next_id(word: str, line: int, expected: int) -> None:
    """Where ids count up, a gap is a lost row."""
    if whole_number(word, line, "the id") != expected:
        raise LineError(line, f"node {expected} should come next, not {brief(word)}.")


def times(words: Sequence[str], line: int, what: str) -> Floats:
    """Many numbers at once, none of them negative."""
    try:
        values = np.array(words, dtype=np.float64)
        if values.min() >= 0 and values.max() <= MAX_MAGNITUDE and "_" not in "".join(words):
            return values
    except ValueError:
        pass
    for word in words:
        if number(word, line, what) < 0:
            raise LineError(line, f"{what} is {quoted(word)}, and a time cannot be negative.")
    return np.array([number(word, line, what) for word in words])
