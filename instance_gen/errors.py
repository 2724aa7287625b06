"""The error for input that pdsbench cannot use."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

LONGEST_QUOTE = 60


class InputError(ValueError):
    """Bad input. The message is one sentence that names the place and the cause."""


class LineError(InputError):
    """A fault on one line of a file, raised by code that does not know the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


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
    """A hint, with a leading space, that names the valid name most like `name`."""
    matches = get_close_matches(name, list(valid), n=1, cutoff=0.0)
    return f" Did you mean {matches[0]!r}?" if matches else ""


def printable(value: object) -> str:
    """A user's text with its control characters spelled out, so that a terminal does not obey them."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in str(value))


def brief(value: object) -> str:
    """A user's text, fit to stand in a one-line message."""
    text = str(value)
    return printable(text if len(text) <= LONGEST_QUOTE else f"{text[: LONGEST_QUOTE - 3]}...")


def quoted(value: object) -> str:
    return f"'{brief(value)}'" if isinstance(value, str) else brief(value)
