"""Times of day and durations as people and spreadsheets write them. All come out as minutes."""

import re
from datetime import date
from typing import NamedTuple, TypeVar

from instance_gen.arrays import Floats

Times = TypeVar("Times", float, Floats)

DAY = 1440.0

_CLOCK = re.compile(
    r"(?:(?P<date>\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:t|,? )|(?P<days>\d) days?,? )?"
    r"(?P<hour>\d{1,2})(?:(?P<mark>[:.]| ?h ?)(?P<minute>[0-5]\d)?(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?)? ?"
    r"(?:(?P<half>[ap])\.? ?(?:m\.?)?|(?P<word>uhr|h|hrs?)|(?P<zone>z|utc|[-+]\d\d:?\d\d))?"
)
_NAMED = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}
# A spreadsheet's time cell of 24:00 or more comes with a date in its first days.
_SPREADSHEET_DAYS = {"1899-12-30": 0, "1899-12-31": 0, "1900-01-01": 1, "1900-01-02": 2}


class Clock(NamedTuple):
    """`date` and `zone` are as written, or empty."""

    minutes: float
    date: str = ""
    zone: str = ""

    @property
    def day(self) -> int | None:
        """The date's number, if it is written year first: 01/02/2026 could be either of two days."""
        try:
            year, month, day = map(int, re.split(r"\D", self.date))
            return date(year, month, day).toordinal() if year > 999 else None
        except ValueError:
            return None


def clock(text: str) -> Clock | None:
    """Such as 08:30, 8:30 AM, 8 pm, 8h30 or 2026-03-02 08:30:00. A plain number is no clock time."""
    text = " ".join(text[:100].casefold().split())
    match = _CLOCK.fullmatch(_NAMED.get(text, text))
    if not match or not (match["half"] or match["word"] or (match["mark"] or ".") != "."):
        return None
    hour = int(match["hour"])
    if (match["mark"] in (":", ".") and not match["minute"]) or hour > (12 if match["half"] else 47):
        return None
    if match["half"]:
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = round(float((match["second"] or "0").replace(",", ".")))
    day = match["date"] or ""
    days = _SPREADSHEET_DAYS.get(day, int(match["days"] or 0))
    minutes = days * DAY + hour * 60 + int(match["minute"] or 0) + seconds / 60
    return Clock(minutes, "" if day in _SPREADSHEET_DAYS else day, match["zone"] or "")


def in_minutes(value: Times, unit: str | None) -> Times:
    return value / 60 if unit == "seconds" else value * 60 if unit == "hours" else value
