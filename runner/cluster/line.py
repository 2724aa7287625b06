"""The tasks that wait for a worker. Those that came back go first."""

from collections import Counter, deque
from collections.abc import Iterable, Iterator

from runner.cluster.protocol import Lost
from runner.worker.messages import Task

MOST_ATTEMPTS = 3
MOST_EVICTIONS = 12
"""Ray evicts workers from a full node whoever filled it, so that says little about their tasks."""


class Line:
    def __init__(self, tasks: Iterator[Task], count: int) -> None:
        self._fresh, self.waiting = tasks, count
        self._returned: deque[Task] = deque()
        self._losses: Counter[str] = Counter()
        self._evictions: Counter[str] = Counter()

    def travels_alone(self, task_ids: Iterable[str]) -> bool:
        """A task that has lost a worker does, so that it cannot take others down again."""
        return bool(self._losses) and any(task_id in self._losses for task_id in task_ids)

    def take(self, room: int, *, for_idle_worker: bool) -> list[Task]:
        tasks: list[Task] = []
        alone = False
        while self.waiting and not alone and len(tasks) < room:
            alone = bool(self._returned) and self._returned[0].task_id in self._losses
            if alone and (tasks or not for_idle_worker):
                break
            tasks.append(self._returned.popleft() if self._returned else next(self._fresh))
            self.waiting -= 1
        return tasks

    def put_back(self, task: Task) -> None:
        self._returned.appendleft(task)
        self.waiting += 1

    def note_loss(self, task: Task, lost: Lost) -> str | None:
        """Why the task is given up, if it is."""
        counts, most = (
            (self._evictions, MOST_EVICTIONS) if lost.out_of_memory else (self._losses, MOST_ATTEMPTS)
        )
        counts[task.task_id] += 1
        if counts[task.task_id] >= most:
            return f"its worker was lost {counts[task.task_id]} times; the last time: {lost.cause}"
        return None
