"""Numbers, clock times and lists of customers, as a person wants to read them."""

import math
from collections.abc import Sequence

from instance_gen import Instance

NAMES_SHOWN = 8


def number_text(number: float) -> str:
    """For a message: enough digits to show a limit that is missed narrowly, and no rounding noise."""
    return f"{number:.10g}"


def amount_text(number: float) -> str:
    """Two decimals, or four significant digits where that is more."""
    return f"{number:.2f}".rstrip("0").rstrip(".") if 10 <= abs(number) < 1e15 else f"{number:.4g}"


def clock_text(minutes: float, *, seconds: bool = False) -> str:
    """Minutes after midnight as 08:30 or 08:30:15. The next day goes on from 24:00, as timetables do."""
    whole = round(minutes * 60) if seconds else round(minutes) * 60
    sign, whole = "-" * (whole < 0), abs(whole)
    return f"{sign}{whole // 3600:02}:{whole // 60 % 60:02}" + (f":{whole % 60:02}" if seconds else "")


def moment_text(instance: Instance, time: float) -> str:
    """A point in the day: by the clock where the instance's table has clock times."""
    day_start = instance.rules.day_start
    if day_start is None or not math.isfinite(time) or abs(time) > 1e6:
        return amount_text(time)
    return clock_text(day_start + time, seconds=True).removesuffix(":00")


def span_text(instance: Instance, time: float) -> str:
    return f"{amount_text(time)} {instance.attributes.get('time_unit', '')}".rstrip()


def listed(names: Sequence[object], between: str = ", ", *, of: int | None = None) -> str:
    """The first few names, and how many more there are, `of` so many in all."""
    shown = names[:NAMES_SHOWN]
    more = (len(names) if of is None else of) - len(shown)
    return between.join(map(str, shown)) + (f" and {more:,} more" if more else "")


def customers_text(instance: Instance, nodes: Sequence[int]) -> str:
    return f"customer{'s' * (len(nodes) != 1)} {listed([instance.ids[node] for node in nodes])}"
