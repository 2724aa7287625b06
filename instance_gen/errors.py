"""The error for input that pdsbench cannot use."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message is one sentence that names the place and the cause."""


def nearest(name: str, valid: Iterable[str]) -> str:
    """A hint, with a leading space, that names the valid name most like `name`."""
    matches = get_close_matches(name, list(valid), n=1, cutoff=0.0)
    return f" Did you mean {matches[0]!r}?" if matches else ""
