"""Numbers as people and spreadsheets write them: with a decimal point or comma, and perhaps grouped."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from instance_gen.arrays import Floats
from instance_gen.errors import LineError, quoted
from instance_gen.formats.grid import Cell, as_text
from instance_gen.formats.plain_numbers import number
from instance_gen.formats.vocabulary import NO_VALUE
from instance_gen.limits import MAX_MAGNITUDE

MARKS = {"point": ".", "comma": ","}
# 1,234 is a little over one, or over a thousand.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' \u00a0\u202f\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_DECIMAL = re.compile(r"[-+]?\d*([.,])\d*(?:[eE][-+]?\d+)?")
_AS_NAN = dict.fromkeys(NO_VALUE, "nan")
_WIDE_SIGNS = str.maketrans("\N{MINUS SIGN}\N{FULLWIDTH HYPHEN-MINUS}\N{FULLWIDTH FULL STOP}", "--.")


class Numbers:
    """Reads the numbers of one file. Where a number alone is ambiguous, the rest of the file decides."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None, decimal: str | None) -> None:
        self._stated = MARKS[decimal] if decimal else None
        self._decimal_marks: set[str] = set()
        self._grouping_marks: set[str] = set()
        whole_digits: set[int] = set()
        for text in {_with_plain_signs(cell.strip()) for cell in cells if isinstance(cell, str)}:
            if _AMBIGUOUS.fullmatch(text):
                continue
            if grouped := _GROUPED.fullmatch(text):
                self._grouping_marks.add(grouped[1])
                self._decimal_marks.update(grouped[2] or "")
            elif plain := _DECIMAL.fullmatch(text):
                self._decimal_marks.add(plain[1])
            elif text.lstrip("+-").isdecimal():
                whole_digits.add(len(text.lstrip("+-")))
        # Semicolons come from the countries that write decimal commas.
        self._usual = "," if delimiter == ";" else "."
        if delimiter != "," and max(whole_digits, default=0) == 3:
            self._usual = ""  # Beside 987, and with no 1234 anywhere, 1.234 may well be grouped.

    def read(self, cell: Cell, line: int, what: str, *, below_thousand: bool = False) -> float:
        text = _with_plain_signs(as_text(cell))
        if not isinstance(cell, str):
            return number(text, line, what)
        if ambiguous := _AMBIGUOUS.fullmatch(text):
            mark = ambiguous[1]
            is_decimal = below_thousand or self._is_decimal(mark, text, line, what)
            return number(text.replace(mark, "." if is_decimal else ""), line, what)
        if grouped := _GROUPED.fullmatch(text):
            text = text.replace(grouped[1], "")
        elif not _DECIMAL.fullmatch(text) and "," in text:
            raise LineError(line, f"{what} is {quoted(cell)}, which is not a number.")
        return number(text.replace(",", "."), line, what)

    def amounts(self, cells: Sequence[Cell]) -> Floats:
        """Many at once, with NaN for each that is negative or that `read` refuses."""
        try:
            values = self._all_plain(cells)
        except (TypeError, ValueError):
            values = np.full(len(cells), np.nan)
            for place, cell in enumerate(cells):
                with suppress(LineError):
                    values[place] = self.read(cell.strip() if isinstance(cell, str) else cell, 0, "")
        values[~((values >= 0) & (values <= MAX_MAGNITUDE))] = np.nan
        return values

    def _all_plain(self, cells: Sequence[Any]) -> Floats:
        """The quick way, for texts with no mark but the file's decimal one. Raises an error for others."""
        text = "\0".join(cells)
        if "_" in text or not all(self._is_decimal(mark, "", 0, "") for mark in ".," if mark in text):
            raise ValueError
        plain = text.replace(",", ".").split("\0") if "," in text else cells
        try:
            return np.fromiter(map(float, plain), np.float64, len(cells))
        except ValueError:
            return np.fromiter(map(float, map(_AS_NAN.get, plain, plain)), np.float64, len(cells))

    def _is_decimal(self, mark: str, text: str, line: int, what: str) -> bool:
        if self._stated:
            return mark == self._stated
        if mark in self._grouping_marks:
            if mark not in self._decimal_marks:
                return False
        elif (self._decimal_marks or {self._usual}) == {mark}:
            return True
        readings = f"{text.replace(mark, '.')} or {text.replace(mark, '')}"
        raise LineError(
            line, f"{what} is {quoted(text)}, which may be {readings}; give --decimal point or comma."
        )


def _with_plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(_WIDE_SIGNS)
