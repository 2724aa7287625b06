"""A plan as a table: a row for each stop or flight, with the user's own columns and the times."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from instance_gen import Instance
from runner.solving.digits import Digits
from solvers import Solution
from solvers.internal import Itinerary, Visit, clock_text, timeline

# GeoJSON's features say with this property what they are.
FEATURE_KEY = "feature"


class Time(NamedTuple):
    """A time since the day began, or a length of time, with the way that it is shown."""

    value: float
    digits: Digits
    day_start: float | None = None

    def __str__(self) -> str:
        if self.day_start is None:
            return self.digits.text(self.value)
        return clock_text(self.day_start + self.value)


Cell = str | int | float | Time | None
Row = dict[str, Cell]


class StopTable:
    def __init__(self, instance: Instance, solution: Solution) -> None:
        self.instance = instance
        self.days = [day for day in timeline(instance, solution) if day.customers]
        self._digits = Digits.for_all(t for day in self.days for t in (*day.starts, *day.services, day.home))
        self._facts = self._facts_by_node()
        waits, loads = instance.rules.earliest is not None, "capacity" in instance.rules.kinds
        self._timed = ["departure", "arrival", *["wait", "start"] * waits]
        self._timed += [*["end"] * ("service" in instance.rules.kinds), "back", *["load"] * loads]
        ours = ["vehicle", "order", "id", *self._facts, *self._timed, FEATURE_KEY]
        self._theirs = dict(zip(_apart_from(ours, instance.columns), instance.columns.values(), strict=True))
        self.headings = ["vehicle", "order", "id", *self._theirs, *self._facts, *self._timed]

    def rows(self) -> list[Row]:
        return [row for day in self.days for row in self.rows_of(day)]

    def rows_of(self, day: Itinerary) -> list[Row]:
        return [
            {"vehicle": day.name, "order": order, **self.about(visit.customer), **self._times(visit)}
            for order, visit in enumerate(day.visits(), start=1)
        ]

    def about(self, node: int) -> Row:
        columns = (self._theirs | self._facts).items()
        return {"id": self.instance.ids[node], **{heading: cells[node] for heading, cells in columns}}

    def moment(self, time: float | None) -> Time | None:
        if time is None or not math.isfinite(time):
            return None
        return Time(time, self._digits, self.instance.rules.day_start)

    def _times(self, visit: Visit) -> Row:
        by_the_minute = self.instance.rules.day_start is not None
        others: Row = {
            "wait": Time(visit.wait, Digits(0) if by_the_minute else self._digits),
            "load": float(f"{visit.load:.12g}"),
        }
        return {
            key: others[key] if key in others else self.moment(getattr(visit, key)) for key in self._timed
        }

    def _facts_by_node(self) -> dict[str, Sequence[Cell]]:
        """Where each customer is and what it asks for, as the instance has it."""
        instance, rules = self.instance, self.instance.rules
        facts: dict[str, Sequence[Cell]] = {}
        if instance.coordinates is not None:
            x, y = instance.coordinates.T.tolist()
            facts = {"latitude": y, "longitude": x} if instance.geographic else {"x": x, "y": y}
        if rules.weights is not None:
            facts["weight"] = rules.weights.tolist()
        if rules.earliest is not None:
            facts["earliest"] = [self.moment(time or None) for time in rules.earliest.tolist()]
        if rules.latest is not None:
            facts["latest"] = [self.moment(time) for time in rules.latest.tolist()]
        theirs = set(map(_plain, instance.columns))
        return {heading: cells for heading, cells in facts.items() if heading not in theirs}


def _apart_from(ours: Iterable[str], headings: Iterable[str]) -> list[str]:
    """The user's headings, with a mark on any that could be taken for one of ours."""
    reserved, apart = set(ours), list[str]()
    for heading in headings:
        while _plain(heading) in reserved or heading in apart:
            heading += " (table)"
        apart.append(heading)
    return apart


def _plain(heading: str) -> str:
    return "".join(filter(str.isalnum, heading.casefold()))
