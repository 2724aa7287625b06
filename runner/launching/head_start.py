"""Lets Ray start while a large campaign is still being read."""

import contextlib
import threading
from collections.abc import Iterator

from runner.cluster.sessions import already_connected, ray_session

SLOW_READING_SECONDS = 1.0
"""Most campaigns are read or refused sooner."""


@contextlib.contextmanager
def head_start(cores: int) -> Iterator[None]:
    """If the block takes long, a private Ray starts beside it, and waits for the campaign."""
    timer = threading.Timer(SLOW_READING_SECONDS, _start, [cores])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _start(cores: int) -> None:
    if not already_connected():
        with contextlib.suppress(Exception), ray_session(None, cores):  # The campaign will meet the same.
            pass
