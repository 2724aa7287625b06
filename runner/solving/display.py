"""What `solve` shows on standard error while it works."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Timer

PATIENCE_SECONDS = 2.0
_REDRAWS_A_SECOND = 4


@contextmanager
def waiting(message: str, *, patience: float = 0.0) -> Iterator[None]:
    """A terminal shows `message` with the seconds so far. A log gets it once, after `patience` seconds."""
    if sys.stderr.isatty():
        with status(lambda seconds: f"{message} {seconds:.0f} s"):
            yield
        return
    notice = Timer(patience, print, [message], {"file": sys.stderr, "flush": True})
    notice.start()
    if not patience:
        notice.join()
    try:
        yield
    finally:
        notice.cancel()


def time_left(budget_seconds: float | None, seconds: float) -> str:
    if budget_seconds is None:
        return f"{seconds:.0f} s so far"
    return f"{max(0, math.ceil(budget_seconds - seconds))} s left"


@contextmanager
def status(text: Callable[[float], str]) -> Iterator[None]:
    """On a terminal only: one line that `text(seconds)` keeps up to date, and that is gone afterwards."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    started, spinner = time.monotonic(), Spinner("line")

    def line() -> Spinner:
        spinner.update(text=Text(text(time.monotonic() - started)))
        return spinner

    with Live(
        console=Console(stderr=True),
        get_renderable=line,
        refresh_per_second=_REDRAWS_A_SECOND,
        transient=True,
        redirect_stdout=False,
    ):
        yield
