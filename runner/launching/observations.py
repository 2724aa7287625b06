"""What the user should hear about the runs of a launch: failures, and timings that are not fair."""

from collections import Counter
from collections.abc import Callable, Iterator

from runner.worker.messages import BETTER_TOO_LATE
from warehouse.internal import ANSWERED_STATUSES, LEAST_CPU_SHARE, SHORTEST_JUDGED_SECONDS, RunRecord, counted

FAILURES_SHOWN = 5
LONGEST_REASON = 300
MOST_CPU_SHARE = 1.2


class Observations:
    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._failures_shown: set[tuple[str, str]] = set()
        self._starved: Counter[str] = Counter()
        self._threaded: Counter[str] = Counter()
        self._too_late: Counter[str] = Counter()

    def note(self, run: RunRecord, *, variant: str, instance: str) -> None:
        if BETTER_TOO_LATE in run.counters:
            self._too_late[variant] += 1
        if run.status not in ANSWERED_STATUSES:
            self._show_failure(run, variant, instance)
        elif run.overloaded:
            self._starved[run.host or ""] += 1
        elif (wall := run.wall_seconds or 0) >= SHORTEST_JUDGED_SECONDS and (
            run.cpu_seconds or 0
        ) > MOST_CPU_SHARE * wall:
            self._threaded[variant] += 1

    def warnings(self) -> Iterator[str]:
        for host, count in self._starved.items():
            yield (
                f"Warning: {counted(count, 'run')} on {host} had a core for under {LEAST_CPU_SHARE:.0%} of "
                "the time. The machine looks overloaded, so timings are not fair: use fewer --workers."
            )
        for variant, count in self._threaded.items():
            yield f"Warning: {variant} used more than one core in {counted(count, 'run')}, which is not fair."
        for variant, count in self._too_late.items():
            yield (
                f"Warning: in {counted(count, 'run')}, {variant} gave a better solution too late to count. "
                f"The counter {BETTER_TOO_LATE} says when; the variant's `grace` can allow it."
            )

    def _show_failure(self, run: RunRecord, variant: str, instance: str) -> None:
        """The first of each kind, at once: nobody should find out after a night that every run failed."""
        kind = (variant, run.status)
        if kind not in self._failures_shown and len(self._failures_shown) < FAILURES_SHOWN:
            self._failures_shown.add(kind)
            reason = " ".join((run.error or "").split())[:LONGEST_REASON]
            self._say(f"{variant} on {instance}, seed {run.seed}: {run.status}: {reason}")
