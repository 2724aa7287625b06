"""A customer table's windows and service times: plain numbers, or clock times."""

import re
from typing import Any

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import LineError, brief
from instance_gen.formats.clock_times import DAY, Clock, clock, in_minutes
from instance_gen.formats.table.cells import Entry, Table
from instance_gen.formats.vocabulary import TIME_UNITS
from instance_gen.formats.words import words
from instance_gen.options import InstanceOptions

TIME_ROLES = ("earliest", "latest", "window", "service")
_RANGE = re.compile(
    r"(.*?)\s*(?:\s-\s|[\u2013\u2014]|\.\.|\bto\b|\bbis\b)\s*(.*)|([^-]*?)\s*-\s*([^-]*)", re.I
)
_FOUR_DIGITS = re.compile(r"([01]\d|2[0-4])\.?([0-5]\d)")
_OPEN = ("", "-", "any", "anytime", "none", "n/a", "na", "inf")
_HOURS_OR_MINUTES = "The windows are read as minutes, though none is above 24; for hours, write 08:30."
_NEXT_MORNING = "The depot is taken to close on the next morning; for the afternoon, write 17:00 or 5 PM."
_MINUTES_IN_THE_PLANE = "With clock times, times are minutes: a speed is in units of x and y a minute."

# By node and side: 0 is the earliest start, and 1 the latest.
Bounds = dict[tuple[int, int], Entry]


def read_times(table: Table, geographic: bool, options: InstanceOptions) -> tuple[dict[str, Any], list[str]]:
    """Fields of a draft, and notes. A heading's unit counts wherever travel times are minutes."""
    bounds = _with_colons(_bounds(table))
    clocks = {key: time for key, entry in bounds.items() if (time := clock(entry.text))}
    units = {role: _unit(table, role) for role in TIME_ROLES if role in table.headings}
    travel_in_minutes = geographic or bool(clocks) or options.truck_matrix is not None
    if not travel_in_minutes and len(set(units.values()) - {None}) < 2:
        units = {}
    windows = np.tile([-np.inf, np.inf], (len(table.rows), 1))
    notes = [_MINUTES_IN_THE_PLANE] if clocks and not geographic and options.truck_matrix is None else []
    if clocks:
        _fill_from_clocks(windows, bounds, clocks, table.depot)
        _check_start(table, windows, options)
        opens, closes = (clocks.get((table.depot, side)) for side in (0, 1))
        if opens and closes and not closes.date and 0 < closes.minutes < opens.minutes < DAY / 2:
            notes.append(_NEXT_MORNING)
    else:
        for (node, side), entry in bounds.items():
            unit = units.get(TIME_ROLES[side]) or units.get(TIME_ROLES[1 - side]) or units.get("window")
            windows[node, side] = in_minutes(_plain_time(table, entry), unit)
        if geographic and bounds and not any(units.get(role) for role in TIME_ROLES[:3]):
            notes += [_HOURS_OR_MINUTES] if windows[np.isfinite(windows)].max() <= 24 else []
    for node in np.flatnonzero(windows[:, 0] > windows[:, 1]).tolist():
        raise bounds[node, 1].fault(f", before the window opens at {brief(bounds[node, 0].text)}")
    fields = {"earliest": windows[:, 0], "latest": windows[:, 1], "day_start": 0.0 if clocks else None}
    if "service" in table.headings:
        fields["service"] = _service(table, units.get("service"))
    return fields, notes


def _bounds(table: Table) -> Bounds:
    headings, bounds = table.headings, {}
    sides = {side: headings.column(role) for side, role in enumerate(TIME_ROLES[:2]) if role in headings}
    for node in range(len(table.rows)):
        for side, column in sides.items():
            bounds[node, side] = table.entry(node, column)
        if "window" in headings and not sides:
            entry = table.entry(node, headings.column("window"))
            if match := _RANGE.fullmatch(entry.text[:200]):
                texts = [text for text in match.groups() if text is not None]
                bounds |= {(node, side): entry._replace(cell=text) for side, text in enumerate(texts)}
            elif entry.text.casefold() not in _OPEN:
                raise entry.fault("; write a window as in 08:00-12:00")
    return {key: entry for key, entry in bounds.items() if entry.text.casefold() not in _OPEN}


def _with_colons(bounds: Bounds) -> Bounds:
    """08.30 and 0830 are clock times if all are written so: no number has a leading zero."""
    matches = {key: match for key, entry in bounds.items() if (match := _FOUR_DIGITS.fullmatch(entry.text))}
    if len(matches) < len(bounds) or not any(match[1].startswith("0") for match in matches.values()):
        return bounds
    return {key: bounds[key]._replace(cell=f"{match[1]}:{match[2]}") for key, match in matches.items()}


def _unit(table: Table, role: str) -> str | None:
    heading = table.headings.texts[table.headings.places(role)[0]]
    return next((TIME_UNITS[word] for word in words(heading) if word in TIME_UNITS), None)


def _plain_time(table: Table, entry: Entry) -> float:
    if not re.fullmatch(r"[-+.,'\s\deE]+", entry.text):
        raise entry.fault(", which is neither a number nor a clock time such as 08:30")
    return table.amount(entry)


def _fill_from_clocks(
    windows: Floats, bounds: Bounds, clocks: dict[tuple[int, int], Clock], depot: int
) -> None:
    """As minutes after the midnight before the depot opens."""
    for key in sorted(bounds.keys() - clocks.keys()):
        raise bounds[key].fault(", and the other windows are clock times; write it like them, as in 08:30")
    dated = [time for time in (clocks.get((depot, 0)), *clocks.values()) if time and time.date]
    zone = next(iter(clocks.values())).zone
    for key, time in clocks.items():
        windows[key] = time.minutes
        if time.zone != zone:
            raise bounds[key].fault(", in another time zone than the rest; write local times")
        if time.date and time.date != dated[0].date:
            if time.day is None or dated[0].day is None:
                raise bounds[key].fault(", on another day than the rest; write dates as in 2026-03-02 08:30")
            windows[key] += DAY * (time.day - dated[0].day)
    if not dated:
        _pass_midnight(windows, depot)


def _pass_midnight(windows: Floats, depot: int) -> None:
    """A window may close at midnight, and a depot that closes before it opens works through the night."""
    windows[windows[:, 1] == 0, 1] = DAY
    opens, closes = windows[depot]
    if closes < opens:
        windows[windows < (opens + closes) / 2] += DAY
        windows[windows[:, 1] < windows[:, 0], 1] += DAY


def _check_start(table: Table, windows: Floats, options: InstanceOptions) -> None:
    if np.isinf(windows[table.depot, 0]) and options.day_start is None:
        raise LineError(
            table.rows[table.depot].line,
            f"clock times need the time at which the vehicles may leave: give the depot, "
            f"{brief(table.ids[table.depot])}, an earliest time, or give --day-start 08:00.",
        )


def _service(table: Table, unit: str | None) -> Floats:
    column, service = table.headings.column("service"), np.zeros(len(table.rows))
    for node in table.customers:
        if (entry := table.entry(node, column)).text not in ("", "-"):
            service[node] = _duration(table, entry, unit)
    return service


def _duration(table: Table, entry: Entry, unit: str | None) -> float:
    if ":" in entry.text and (time := clock(entry.text)) and not time.date:
        if entry.text.count(":") == 2:
            return time.minutes
        layout = table.headings.heading("service").casefold()
        if "m:ss" in layout and "h:m" not in layout:
            return time.minutes / 60
        if time.minutes >= 60 and "h:m" not in layout:
            raise entry.fault(", which may be hours or minutes; write it as a number of minutes")
        return time.minutes
    number, suffix = entry.split_unit()
    if (suffix and suffix not in TIME_UNITS) or not re.search(r"\d", entry.text):
        raise entry.fault(", which is no duration; --column service= leaves the column out")
    return in_minutes(table.amount(number), TIME_UNITS.get(suffix, unit))
