"""Users' own reference values: a CSV file of `instance`, `best_known`, and perhaps `optimal` and `source`."""

import codecs
import csv
import io
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from os import PathLike
from pathlib import Path
from typing import NamedTuple
from unicodedata import normalize

from warehouse.errors import ResultsError
from warehouse.wording import counted, printable

NAMES_SHOWN = 5
_COLUMNS = ("instance", "best_known", "optimal", "source")
_DELIMITERS = ",;\t|"
_YES, _NO = ("true", "yes", "y", "1", "1.0", "x", "*"), ("false", "no", "n", "0", "0.0", "", "-")
_NO_VALUE = ("", "-", "na", "n/a", "#n/a", "nan", "null", "none")
_NUMBER = re.compile(r"\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_MAY_BE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Reference(NamedTuple):
    value: float
    optimal: bool
    source: str


class _Fault(Exception):
    """What is wrong, as the end of a sentence, and on which line."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        self.cause, self.line = cause, line


def read_references(path: str | PathLike[str]) -> dict[str, Reference]:
    """By instance name. A row without a value is left out, and a row without a source has the file's name."""
    try:
        return _parse(_decode(Path(path).read_bytes()), Path(path).name)
    except OSError as error:
        raise ResultsError(f"Cannot read the reference values in {path}: {error.strerror}.") from None
    except _Fault as fault:
        place = f", line {fault.line}" if fault.line else ""
        raise ResultsError(printable(f"{path}{place}: {fault.cause}.")) from None


def match_references(
    references: Mapping[str, Reference], instances: Iterable[str], path: str | PathLike[str]
) -> tuple[dict[str, Reference], str | None]:
    """The references by the instances' full names, and a sentence on the names that match none.

    A suite's case may go without the suite's name, unless two suites have it.
    """
    full = {normalize("NFC", name): name for name in instances}
    cases = defaultdict(list)
    for plain, name in full.items():
        cases[plain.rpartition("/")[2]].append(name)
    names = {case: found[0] for case, found in cases.items() if len(found) == 1} | full
    # A full name comes last, and so wins over a short one.
    order = sorted(references, key=full.__contains__)
    matched = {names[name]: references[name] for name in order if name in names}
    unmatched = [name for name in references if name not in names]
    if not unmatched:
        return matched, None
    shown = ", ".join(map(repr, unmatched[:NAMES_SHOWN])) + (" and more" if unmatched[NAMES_SHOWN:] else "")
    near = get_close_matches(unmatched[0], [key for key, name in names.items() if name not in matched], n=1)
    hint = f" Did you mean {near[0]!r}?" if near else ""
    return matched, printable(
        f"No instance matches {counted(len(unmatched), 'name')} in {path}: {shown}.{hint}"
    )


def _decode(data: bytes) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise _Fault("this is a workbook; save it as CSV")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise _Fault(
            "this is not UTF-8; save it as CSV UTF-8", data.count(b"\n", 0, error.start) + 1
        ) from None
    if "\0" in text:
        raise _Fault("this is not UTF-8; save it as CSV UTF-8")
    return normalize("NFC", text.rstrip("\x1a"))


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            if any(cells := [cell.strip().strip("\ufeff\u200b") for cell in row]):
                yield reader.line_num, cells
    except csv.Error as error:
        raise _Fault(str(error), reader.line_num) from None


def _headings(cells: list[str]) -> list[str]:
    return [re.sub(r"[\s-]+", "_", cell.lower()) for cell in cells]


def _table(text: str) -> tuple[str, list[tuple[int, dict[str, str]]]]:
    """The delimiter, and the rows under the header. A title may stand above it."""
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter)
        for line, cells in rows:
            header = _headings(cells)
            if {"instance", "best_known"} <= set(header):
                for name in _COLUMNS:
                    if header.count(name) > 1:
                        raise _Fault(f"two columns are called {name}", line)
                body = [(line, cells) for line, cells in rows if _headings(cells) != header]
                return delimiter, [(line, _named(header, cells, line)) for line, cells in body]
    raise _Fault("reference values need a header with the columns instance and best_known")


def _named(header: list[str], cells: list[str], line: int) -> dict[str, str]:
    last = max(place for place, name in enumerate(header) if name)
    if any(cells[last + 1 :]):
        raise _Fault("there are more cells than columns; put a cell that holds a comma in quotes", line)
    return dict.fromkeys(_COLUMNS, "") | dict(zip(header, cells, strict=False))


def _parse(text: str, file_name: str) -> dict[str, Reference]:
    delimiter, rows = _table(text)
    rows = [(line, row) for line, row in rows if row["best_known"].lower() not in _NO_VALUE]
    mark = _decimal_mark([row["best_known"] for _, row in rows], delimiter)
    references: dict[str, Reference] = {}
    for line, row in rows:
        name, optimal = row["instance"], row["optimal"].lower()
        if not name:
            raise _Fault(f"the value {row['best_known']!r} has no instance", line)
        if optimal not in (*_YES, *_NO):
            raise _Fault(f"optimal is true or false, not {row['optimal']!r}", line)
        new = Reference(_number(row["best_known"], mark, line), optimal in _YES, row["source"] or file_name)
        if references.setdefault(name, new)[:2] != new[:2]:
            raise _Fault(f"{name!r} appears twice, with different values", line)
    if not references:
        raise _Fault("it holds no reference value")
    return references


def _decimal_mark(cells: list[str], delimiter: str) -> str | None:
    """What the values that cannot be read as thousands use. None if that leaves it open."""
    telling = "".join(cell for cell in cells if not _MAY_BE_THOUSANDS.fullmatch(cell))
    if "." in telling or "," in telling:
        return "." if "." in telling else ","
    return None if delimiter == ";" else "."


def _number(cell: str, mark: str | None, line: int) -> float:
    if mark is None and _MAY_BE_THOUSANDS.fullmatch(cell):
        raise _Fault(f"{cell!r} may be thousands or a fraction; drop the mark, or add a decimal 0", line)
    plain = cell.translate(str.maketrans(",.", ".,")) if mark == "," else cell
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        example = "1234,5" if mark == "," else "1234.5"
        raise _Fault(f"best_known must be a plain number from 0 up, such as {example}, not {cell!r}", line)
    return float(plain)
