"""Progress on standard error: a bar on a terminal, plain lines anywhere else."""

import time
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from instance_gen.internal import printable

PLAIN_LINE_SECONDS = 10
LEAST_PACE_SECONDS = 1  # One quick run says nothing about the rest.


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    if seconds < 5400:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:,.1f} h"


class Messages:
    def __init__(self, *, quiet: bool) -> None:
        self.console = Console(stderr=True, quiet=quiet, markup=False, emoji=False, highlight=False)

    def say(self, message: str) -> None:
        self.console.print(printable(message), soft_wrap=True)


class Meter:
    """Time left goes by budget seconds, not by runs, since the long runs come first."""

    def __init__(self, messages: Messages, *, tasks: int, work: float) -> None:
        self.done = self.failed = 0
        self._messages, self._tasks, self._work = messages, tasks, work
        self._work_done = self._work_at_start = 0.0
        self._started = self._last_line = self._last_finish = time.monotonic()
        console = messages.console
        self._on_terminal = console.is_terminal and console.is_interactive
        self._bar = Progress(
            BarColumn(),
            TextColumn("{task.description}"),
            console=console,
            refresh_per_second=2,
            transient=True,
        )
        self._row = self._bar.add_task(self._line(), total=work)

    def __enter__(self) -> Self:
        if self._on_terminal:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal:
            self._bar.stop()

    def forget_pace(self) -> None:
        """Measure it anew from the next run: time spent compiling says nothing about the time left."""
        self._work_at_start = self._work_done

    def count(self, *, work: float, wall_seconds: float, failed: bool) -> None:
        self._last_finish = time.monotonic()
        if self._work_done == self._work_at_start:
            self._started = self._last_finish - wall_seconds
        self.done += 1
        self.failed += failed
        self._work_done += work

    def show(self) -> None:
        if self._on_terminal:
            self._bar.update(self._row, completed=self._work_done, description=self._line())
        elif time.monotonic() - self._last_line > PLAIN_LINE_SECONDS and self._last_finish > self._last_line:
            self._last_line = time.monotonic()
            self._messages.say(self._line())

    def _line(self) -> str:
        line = f"{self.done:,} of {self._tasks:,} done, {self.failed:,} failed"
        measured = self._work_done - self._work_at_start
        if not measured or self._last_finish - self._started < LEAST_PACE_SECONDS:
            return line
        whole = (self._last_finish - self._started) * (self._work - self._work_at_start) / measured
        return f"{line}, about {duration(max(0.0, self._started + whole - time.monotonic()))} left"
