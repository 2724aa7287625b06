"""Small pieces of English, and users' text made safe to print."""

import re
from collections.abc import Iterable, Sequence

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(names: Sequence[str], word: str = "and") -> str:
    return "".join(names) if len(names) < 2 else f"{', '.join(names[:-1])} {word} {names[-1]}"


def printable(text: str) -> str:
    """One line without control characters, which could drive a terminal or break an SVG file."""
    return _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def scope(budget: str, objective: str, among: Iterable[str]) -> str:
    """What is never pooled, as in `10 s, cost`. The makespan goes unsaid unless `among` has a cost."""
    return budget if {objective, *among} == {"makespan"} else f"{budget}, {objective}"


def marked(name: str, code_versions: int | None) -> str:
    """A variant's name or label, with a word on figures that mix versions of its code."""
    return f"{name} ({code_versions} code versions)" if (code_versions or 1) > 1 else name
