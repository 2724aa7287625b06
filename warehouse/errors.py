"""The one error that users of a results folder see."""

from collections.abc import Iterable
from difflib import get_close_matches

NAMES_SHOWN = 12


class ResultsError(Exception):
    """A results folder, query or table request that cannot be used. The message is a full sentence."""


def unknown(kind: str, name: str, valid: Iterable[str]) -> ResultsError:
    """The error for a mistyped name: it offers the nearest one or, if none is near, the first few."""
    names = list(dict.fromkeys(valid))
    if nearest := get_close_matches(name, names, n=1):
        return ResultsError(f"There is no {kind} {name!r}. Did you mean {nearest[0]!r}?")
    listed = ", ".join(map(repr, names[:NAMES_SHOWN])) + (" and more" if len(names) > NAMES_SHOWN else "")
    return ResultsError(f"There is no {kind} {name!r}." + (f" Choose from {listed}." if names else ""))
