"""Ctrl-C and SIGTERM, taken at a moment when nothing is half done."""

import contextlib
import signal
import threading
from collections.abc import Iterator


@contextlib.contextmanager
def deferred_interrupts() -> Iterator[threading.Event]:
    """Inside, a signal only sets the event. KeyboardInterrupt follows when the block ends.

    It takes the place of any error: a batch system's signal ends Ray too, and that is no fault.
    """
    asked = threading.Event()
    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    before = {number: signal.signal(number, lambda *_: asked.set()) for number in numbers}
    try:
        yield asked
    finally:
        for number, handler in before.items():
            signal.signal(number, handler or signal.SIG_DFL)
        if asked.is_set():
            raise KeyboardInterrupt
