"""What a timeline shows of each vehicle. The figure and the report both draw from this."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

from warehouse.plots.style import COLOURS
from warehouse.records import InstanceRecord, Schedule

DRONE_COLOUR = "#8a8a8a"
_MINUTE_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
Span = tuple[float, float]


class Lane(NamedTuple):
    name: str
    colour: str
    home: float | None  # None for a vehicle that stays.
    marks: Sequence[float]  # A truck's arrivals, a drone's returns.
    waits: list[Span]
    services: list[Span]
    windows: list[tuple[float, float, float]]  # When each opens, when the service starts, when it closes.


def lanes_of(instance: InstanceRecord, schedule: Schedule) -> list[Lane]:
    lanes = []
    for at, (nodes, arrivals) in enumerate(zip(schedule.trucks, schedule.truck_arrivals, strict=True)):
        starts, ends = _own(schedule.truck_starts, at), _own(schedule.truck_ends, at)
        spans = (
            _spans(arrivals, starts),
            _spans(starts, ends),
            list(_windows(instance, nodes, starts or arrivals)),
        )
        lanes.append(_lane(f"truck {at + 1}", COLOURS[at % len(COLOURS)], arrivals, *spans))
    for at, (nodes, returns) in enumerate(zip(schedule.drones, schedule.drone_returns, strict=True)):
        starts, ends = _own(schedule.drone_starts, at), _own(schedule.drone_ends, at)
        waits = _spans([0, *returns], _own(schedule.drone_launches, at))
        spans = waits, _spans(starts, ends), list(_windows(instance, nodes, starts))
        lanes.append(_lane(f"drone {at + 1}", DRONE_COLOUR, returns, *spans))
    return lanes


def _lane(name: str, colour: str, times: list[float], *spans: list) -> Lane:
    return Lane(name, colour, times[-1] if times else None, times[:-1], *spans)


def _own(times: list[list[float]] | None, vehicle: int) -> list[float]:
    return times[vehicle] if times else []


def _spans(begins: Sequence[float], ends: Sequence[float]) -> list[Span]:
    """Without those that are only the rounding of stored times."""
    return [(begin, end) for begin, end in zip(begins, ends, strict=False) if end > begin * (1 + 1e-6)]


def _windows(
    instance: InstanceRecord, nodes: list[int], starts: list[float]
) -> Iterator[tuple[float, float, float]]:
    for node, start in zip(nodes, starts, strict=False):
        opens = 0.0 if instance.earliest is None else float(instance.earliest[node])
        closes = math.inf if instance.latest is None else float(instance.latest[node])
        if opens > 0 or closes < math.inf:
            yield opens, start, closes


def amount_text(amount: float, beside: float | None = None) -> str:
    """With two decimals or four digits, at the size of `beside`, so that neighbours line up."""
    size = amount if beside is None else beside
    if size >= 1e12 or 0 < size < 1e-4:
        return f"{amount:.3e}"
    least = 0 if beside and beside >= 1e4 else 2  # A stored schedule's times have only seven digits.
    decimals = max(least, 3 - math.floor(math.log10(size or 10)))
    return f"{amount:.{decimals}f}"


def time_text(time: float | None, makespan: float, day_start: float | None) -> str:
    """By the clock where the day has one. The next day goes on from 24:00."""
    if time is None:
        return "idle"
    if day_start is None:
        return amount_text(time, makespan)
    return "{:02}:{:02}".format(*divmod(round(day_start + time), 60))


def time_ticks(makespan: float, day_start: float | None) -> list[tuple[float, str]]:
    """A few round times up to the makespan, each with its text."""
    if day_start is None:
        ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, makespan or 1)
        return [(float(tick), f"{tick:.7g}") for tick in ticks if 0 <= tick <= makespan]
    step = next(
        (step for step in _MINUTE_STEPS if makespan <= 7 * step), 1440 * math.ceil(makespan / 7 / 1440)
    )
    clock = range(math.ceil(day_start / step) * step, math.floor(day_start + makespan) + 1, step)
    return [(minutes - day_start, time_text(minutes, makespan, 0)) for minutes in clock]


def worth_text(instance: InstanceRecord, makespan: float, value: float | None) -> str:
    """Such as `cost 81.20, makespan 214.00, home at 11:34`."""
    facts = [f"makespan {amount_text(makespan)}"]
    if instance.objective != "makespan" and value is not None:
        facts.insert(0, f"{instance.objective} {amount_text(value)}")
    if instance.day_start is not None:
        facts.append(f"home at {time_text(makespan, makespan, instance.day_start)}")
    return ", ".join(facts)
