"""Splits a TSPLIB or VRPLIB file into its keys and sections, in whatever order and case they come."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from instance_gen.errors import LineError, brief, quoted
from instance_gen.formats.plain_numbers import whole_number
from instance_gen.formats.text import filled_lines
from instance_gen.limits import MAX_CUSTOMERS, MAX_NODES, check_node_count

COORDINATES, DISPLAY = "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"
WEIGHTS, DEPOTS, DEMANDS = "EDGE_WEIGHT_SECTION", "DEPOT_SECTION", "DEMAND_SECTION"
USED_SECTIONS = (COORDINATES, DISPLAY, WEIGHTS, DEPOTS)
USED_KEYS = ("DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "DEPOT", "VEHICLES", "CAPACITY")

_NEVER_SECTIONS = {*USED_KEYS, "NAME", "TYPE", "COMMENT"} - {"DEPOT"}
_SECTION = re.compile(r"((?:[a-z]\w{0,40}[ _]){1,4}?SECTION)\b\s*:?\s*([-+.\d].*)?", re.I)
_KEY = re.compile(r"([a-z][\w -]{0,60}?)\s*[:=]\s*(.*)", re.I)
_BARE_KEY = re.compile(rf"({'|'.join(USED_KEYS)}|NAME|TYPE|COMMENT|\w+_TYPE)\s+(.*)", re.I)
_LONE_WORD = re.compile(r"(?!(?:nan|inf|infinity)$)[a-z][a-z_]{3,}", re.I)
_SIGNATURE = re.compile(
    r"^[ \t]*+(DIMENSION[:= \t]++\d++[ \t]*$|(NODE.COORD|EDGE.WEIGHT|DISPLAY.DATA).SECTION\b)",
    re.I | re.M,
)


class Line(NamedTuple):
    number: int
    text: str


@dataclass
class Parts:
    keys: dict[str, Line] = field(default_factory=dict)
    sections: dict[str, list[Line]] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    dimension: int | None = None

    def keyword(self, key: str) -> str | None:
        """The value of a key that takes one word, such as EUC_2D."""
        return _keyword(self.keys[key].text) or None if key in self.keys else None


def is_tsplib(text: str) -> bool:
    return bool(_SIGNATURE.search(text))


def split_parts(text: str) -> Parts:
    parts = Parts()
    section: str | None = None
    ended = False
    for number, line in filled_lines(text):
        if line.startswith(("#", "//")):
            continue
        if ended:
            if _SECTION.fullmatch(line):
                raise LineError(number, f"{brief(line)} comes after EOF; a file holds one instance.")
        elif not line[0].isalpha():
            _add_data(parts, section, Line(number, line))
        elif line.upper() in ("EOF", "EOF."):
            ended = True
        elif not line.upper().startswith("COMMENT") and (match := _SECTION.fullmatch(line)):
            section = _open_section(parts, _keyword(match[1]), number)
            if match[2]:
                _add_data(parts, section, Line(number, match[2]))
        elif match := _KEY.fullmatch(line) or _BARE_KEY.fullmatch(line):
            if match[2] or _keyword(match[1]) in _NEVER_SECTIONS:
                _add_key(parts, _keyword(match[1]), Line(number, match[2].strip("\"'")))
            else:
                section = _open_section(parts, _keyword(match[1]), number)
        elif _LONE_WORD.fullmatch(line) or _misspelt(_keyword(line[:50])):
            section = _open_section(parts, _keyword(line), number)
        else:
            _add_data(parts, section, Line(number, line))
    return parts


def _keyword(text: str) -> str:
    return re.sub(r"[\s-]+", "_", text.strip().upper())


def _misspelt(name: str) -> str | None:
    """The section that was probably meant. To skip it as unknown would lose the depot without a word."""
    close = get_close_matches(name, USED_SECTIONS, n=1, cutoff=0.86)
    return DEPOTS if name in ("DEPOT", "DEPOTS") else next(iter(close), None)


def _open_section(parts: Parts, name: str, line: int) -> str:
    if name in USED_SECTIONS and name in parts.sections:
        raise LineError(line, f"{name} appears twice.")
    if name not in USED_SECTIONS and (meant := _misspelt(name)):
        raise LineError(line, f"there is no section {brief(name)}. Did you mean {meant}?")
    parts.sections[name] = []
    return name


def _add_data(parts: Parts, section: str | None, line: Line) -> None:
    if section is None:
        if re.fullmatch(r"[-+.\d\s]*\d", line.text):
            raise LineError(
                line.number, f"{quoted(line.text)} stands before any section, such as {COORDINATES}."
            )
    elif section in USED_SECTIONS:
        parts.sections[section].append(line)
        if section != WEIGHTS:
            check_node_count(len(parts.sections[section]))
    elif len(parts.sections[section]) <= MAX_NODES:
        parts.sections[section].append(line)


def _add_key(parts: Parts, key: str, value: Line) -> None:
    if key == "COMMENT":
        parts.comments.append(value.text)
        return
    first = parts.keys.setdefault(key, value)
    if key in USED_KEYS and _keyword(first.text) != _keyword(value.text):
        raise LineError(value.number, f"{key} is {quoted(value.text)} here and {quoted(first.text)} before.")
    if key == "DIMENSION":
        parts.dimension = whole_number(value.text, value.number, key)
        if not 2 <= parts.dimension <= MAX_NODES:
            limit = f"an instance has a depot and from 1 to {MAX_CUSTOMERS:,} customers, which is the limit"
            raise LineError(value.number, f"DIMENSION says {parts.dimension:,} nodes, but {limit}.")
