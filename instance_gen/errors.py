"""The error for input that pdsbench cannot use."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import SequenceMatcher, get_close_matches

LONGEST_QUOTE = 60


class InputError(ValueError):
    """Bad input. The message is one sentence that names the place and the cause."""


class LineError(InputError):
    """A fault on one line of a file, raised by code that does not know the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line, self.cause = line, cause

    def __reduce__(self) -> tuple[type, tuple[int, str]]:
        return type(self), (self.line, self.cause)


class FileError(InputError):
    """A fault whose message names its file already."""


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Put the name of `file` before the message of any input error."""
    try:
        yield
    except FileError:
        raise
    except LineError as error:
        raise FileError(f"{file}, {error}") from None
    except InputError as error:
        raise FileError(f"{file}: {error}") from None


def nearest(name: str, valid: Iterable[str]) -> str:
    """A hint, with a leading space, that names the valid name most like `name`, if one is near it."""
    spellings = {other.casefold(): other for other in valid}
    close = get_close_matches(name.casefold()[:1000], spellings, n=20)
    near = next((other for other in close if _is_near(name.casefold(), other)), None)
    return "" if near is None else f" Did you mean {spellings[near]!r}?"


def _is_near(first: str, second: str) -> bool:
    """Judged by the words that differ: a shared folder or prefix makes any two names look alike."""
    ours, theirs = (re.findall(r"[^\W_]+", name) for name in (first, second))
    for end in (0, -1):
        while ours and theirs and ours[end] == theirs[end]:
            del ours[end], theirs[end]
    one, other = "".join(ours), "".join(theirs)
    if not one or not other or max(len(one), len(other)) <= 2:
        return len(one + other) <= 6
    return SequenceMatcher(None, one, other).ratio() > 0.66


def printable(value: object) -> str:
    """A user's text with its control characters spelled out, so that a terminal does not obey them."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in str(value))


def brief(value: object) -> str:
    """A user's text, fit to stand in a one-line message."""
    text = str(value)
    return printable(text if len(text) <= LONGEST_QUOTE else f"{text[: LONGEST_QUOTE - 3]}...")


def quoted(value: object) -> str:
    return f"'{brief(value)}'" if isinstance(value, str) else brief(value)
