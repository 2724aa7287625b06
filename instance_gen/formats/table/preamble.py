"""Settings above a table's header, such as `trucks,2`, `# drones: 3`, or a row of names over their values."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from instance_gen.errors import quoted
from instance_gen.formats.fleet_settings import setting_named
from instance_gen.formats.grid import SPACES, Grid, Row, as_text, first_rows
from instance_gen.formats.table.header import Header
from instance_gen.formats.typed_numbers import Numbers
from instance_gen.formats.vocabulary import FLEET_WORDS
from instance_gen.formats.words import BRACKETS, words

_NAME = r"(?P<name>[^\W\d][^\d\t:=,;]*?)"
_VALUE = r"(?P<value>\d+(?:[.,]\d+)?|cost|makespan) *(?P<unit>km/h|kph|km|kg|min|minutes)?"
_END = r" *(?=[\t,;]|$| \w+ ?[:=])"
_SETTING = re.compile(rf"{_NAME} *[\t:=,;][\t ]*{_VALUE}{_END}", re.I)
_USUAL_UNITS = {"", "km/h", "kmh", "kph", "km", "kg", "min", "minutes"}
_LONGEST_LINE = 500

Setting = tuple[str, int, float | str]


def read_preamble(header: Header, grids: Sequence[Grid], numbers: Numbers) -> tuple[list[Setting], list[str]]:
    """Each setting with its line, and a note on any that is not understood or stands on another sheet."""
    grid, settings, doubts = header.grid, [], []
    above = list(takewhile(lambda row: row.line < header.headings.row.line, first_rows(grid)))
    for line, text in _lines(above, grid.delimiter):
        for match in _SETTING.finditer(text):
            unit = "".join(BRACKETS.findall(match["name"])).casefold() or (match["unit"] or "").casefold()
            key = setting_named(match["name"])
            # In the plane a speed is not in km/h, and a file's own unit for times is not known.
            if key and (not unit or (unit in _USUAL_UNITS and header.axes != ("x", "y")) or unit == "kg"):
                value = match["value"].casefold()
                settings.append((key, line, value if value.isalpha() else numbers.read(value, line, key)))
                text = text.replace(match[0], "")
        doubts += [text] if _about_the_fleet(text) else []
    for sheet in (other for other in grids if other.delimiter is None and other is not grid):
        doubts += [text for _, text in _lines(list(first_rows(sheet)), None) if _states_a_setting(text)]
    advice = "give --trucks, --drones, --drone-speed and the like"
    shown = " ".join(doubts[0].split()) if doubts else ""
    return settings, [f"Settings such as {quoted(shown)} are not used; {advice}."] if doubts else []


def _lines(rows: list[Row], delimiter: str | None) -> Iterator[tuple[int, str]]:
    names: list[str] = []
    for row in rows:
        cells = [as_text(cell) for cell in row.cells]
        if names and not any(map(setting_named, cells)):
            cells = [f"{name}: {cell}" for name, cell in zip(names, cells, strict=False) if cell]
        text = "\t".join(filter(None, cells))
        if delimiter == SPACES and not names:
            text = re.sub(r"\t(?!\d)", " ", text)
        names = cells if any(map(setting_named, cells)) and not re.search(r"\d|cost|makespan", text) else []
        yield row.line, text[:_LONGEST_LINE]


def _states_a_setting(text: str) -> bool:
    return any(setting_named(match["name"]) for match in _SETTING.finditer(text))


def _about_the_fleet(text: str) -> bool:
    """A number beside a word such as vehicles. A year or a date is none."""
    parts = words(text)
    for place in (place for place, part in enumerate(parts) if re.fullmatch(r"\d{1,3}", part)):
        before, after = parts[max(0, place - 3) : place], parts[place + 1 : place + 2]
        if FLEET_WORDS.intersection(before) or any({word, f"{word}s"} & FLEET_WORDS for word in after):
            return True
    return False
