"""Which runs a reader looks at, and what their gaps refer to."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from warehouse.errors import unknown
from warehouse.records import STATUSES

REFERENCES = ("best-known", "best-found")
_SUFFIX = "~??????"  # What sets apart the things that one name stands for.


class Selection(NamedTuple):
    reference: str | Path = "best-known"  # One of REFERENCES, or a file of values.
    instances: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    budgets: tuple[str, ...] = ()
    latest_plan: bool = False
    objective: str | None = None


class RunFilter(NamedTuple):
    """Picks single runs from a selection. No table takes one: a mean over chosen statuses would mislead."""

    seeds: tuple[int, ...] = ()
    statuses: tuple[str, ...] = ()
    stale: bool = False
    not_in_plan: bool = False

    def condition(self) -> str:
        """On the view `runs`."""
        for status in set(self.statuses) - set(STATUSES):
            raise unknown("status", status, STATUSES)
        lists: dict[str, Sequence[int | str]] = {"seed": self.seeds, "status": self.statuses}
        parts = [f"{name} IN ({', '.join(map(literal, values))})" for name, values in lists.items() if values]
        return " AND ".join([*parts, *["stale"] * self.stale, *["NOT in_plan"] * self.not_in_plan]) or "true"


def matching(kind: str, patterns: Sequence[str], names: Sequence[str]) -> list[str]:
    """The names that `patterns` ask for. A sweep's names hold brackets, so only `*` and `?` are special."""
    chosen = []
    for pattern in patterns:
        exact = [name for name in names if name == pattern or (kind == "budget" and name == f"{pattern} s")]
        wild = pattern.replace("[", "[[]")
        found = exact or [
            name for name in names if fnmatchcase(name, wild) or fnmatchcase(name, wild + _SUFFIX)
        ]
        if not found:
            raise unknown(kind, pattern, names)
        chosen += found
    return chosen


def literal(value: str | float | bool | None) -> str:
    """A value as SQL, for views, which take no parameters, and for queries that users copy."""
    if isinstance(value, str):
        return "'" + value.replace("'", "''").replace("\0", "' || chr(0) || '") + "'"
    return "NULL" if value is None else repr(value)
