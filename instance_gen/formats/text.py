"""The one place where a file becomes text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from instance_gen.errors import InputError, quoted
from instance_gen.limits import MAX_FILE_BYTES, check_file_size

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as xlsx or CSV",
    b"%PDF": "a PDF file",
    b"PAR1": "a Parquet file; export it as CSV",
}
_FILLED_LINE = re.compile(r"\S[^\n]*")
GUESSED_ENCODING = "The file is not Unicode and was read as Windows-1252; if ids look wrong, give --encoding."


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzipped, as TSPLIB's are."""
    try:
        check_file_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # A pipe has no size to ask for.
    except OSError as error:
        raise InputError(f"it cannot be read: {(error.strerror or str(error)).lower()}.") from None
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("it is a gzip file that is damaged or cut short.") from None
    check_file_size(len(data))
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with every line ending made a newline, and a note if its encoding was a guess."""
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise InputError(f"it is {kind}.")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    notes = []
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"there is no text encoding {quoted(known)}.") from None
    except ValueError:
        if known:
            raise InputError(f"it is not valid {known} text.") from None
        text, notes = _western(data), [GUESSED_ENCODING]
    text = text.lstrip("\ufeff").rstrip("\x1a\0").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):  # Copied from a web page with its fence. Lines keep their numbers.
        text = re.sub(r"\A```\w*|(?<=\n)```\s*\Z", "", text)
    if "\0" in text:
        raise InputError("it is not a text file.")
    if not text or text.isspace():
        raise InputError("it is empty.")
    return text, notes


def read_text(path: Path) -> str:
    return decode(read_bytes(path))[0]


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number."""
    number, position = 1, 0
    for match in _FILLED_LINE.finditer(text):
        number += text.count("\n", position, match.start())
        position = match.end()
        yield number, match[0].rstrip()


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) <= min(len(data), 2000) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _western(data: bytes) -> str:
    """Only the bytes that are not UTF-8 are taken as Windows-1252: a file may be pasted together."""
    table = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
    return data.decode("utf-8", "surrogateescape").translate(table)
