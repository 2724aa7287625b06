"""Picks the JSON objects out of all that a program prints, in bounded memory."""

import codecs
import io
import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from solvers import InvalidSolution

LONGEST_OBJECT = 8 * 2**20

_OBJECT_START = re.compile(r'^[ \t]*\{[ \t]*(?:"|$)', re.MULTILINE)
_ROUTES = re.compile(r'"(?:trucks|drones)"\s*:\s*\[')
# C, Python and Julia print numbers that JSON lacks. Strings are matched only to pass over them.
_NO_NUMBER = re.compile(r'("(?:[^"\\\n]|\\.)*+")|[-+]?\b(?:nan|inf|infinity)\b', re.IGNORECASE)


def json_objects(chunks: Iterable[bytes]) -> Iterator[dict[str, Any]]:
    """Each object that starts a line, however many lines it takes. All else is the program's log.

    So is broken JSON, unless it was meant as a solution: that raises InvalidSolution.
    """
    pending = ""
    for lines in _whole_lines(chunks):
        pending += lines
        if "}" in lines or len(pending) == len(lines) or len(pending) > LONGEST_OBJECT:
            objects, pending = _take_objects(pending, more_may_come=len(pending) <= LONGEST_OBJECT)
            yield from objects
    yield from _take_objects(pending, more_may_come=False)[0]


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[str]:
    """The text in pieces that end where a line does. A line that is too long is cut short."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("utf-8-sig")("replace"), True)
    begun = ""
    for chunk in chunks:
        lines, newline, rest = decoder.decode(chunk).rpartition("\n")
        if newline:
            yield begun + lines + newline
            begun = ""
        if len(begun) <= LONGEST_OBJECT:
            begun += rest
    yield begun + "\n"


def _take_objects(text: str, *, more_may_come: bool) -> tuple[list[dict[str, Any]], str]:
    """The objects in `text`, and the beginning of one that is still being printed."""
    if "{" not in text:
        return [], ""
    text = _NO_NUMBER.sub(lambda match: match[1] or "NaN", text)
    objects, position, length = [], 0, len(text.rstrip())
    while start := _OBJECT_START.search(text, position):
        try:
            printed, position = json.JSONDecoder().raw_decode(text, text.index("{", start.start()))
            objects.append(printed)
        except (ValueError, RecursionError) as error:
            broken_at = getattr(error, "pos", start.end())
            if more_may_come and broken_at >= length:
                return objects, text[start.start() :]
            position = _pass_over(text, start.start(), broken_at)
    return objects, ""


def _pass_over(text: str, start: int, broken_at: int) -> int:
    """Where to look next, after the broken object at `start`."""
    line_end = text.index("\n", start)
    following = _OBJECT_START.search(text, line_end)
    end = min(following.start() if following else len(text), text.find("\n", broken_at) % len(text))
    if _ROUTES.search(text, start, end):
        raise InvalidSolution(f"the command printed broken JSON: {text[start:end].strip()[:200]}")
    return line_end
