"""Keeps in Ray's object store what the tasks at the workers need, and little else."""

from collections import Counter
from collections.abc import Callable, Iterable

from runner.cluster.protocol import Agent
from runner.worker.messages import Task

MOST_SPARE = 4
"""Supplies that no task needs just now. The next one often does."""


class Supplies:
    """Methods are few and take turns, so they stay until the campaign ends."""

    def __init__(self, agent: Agent, supply: Callable[[str], object]) -> None:
        self._agent, self._supply = agent, supply
        self._users: Counter[str] = Counter()
        self._spare: dict[str, None] = {}
        self.methods: set[str] = set()

    def acquire(self, tasks: Iterable[Task]) -> frozenset[str]:
        """The keys that `tasks` need, all of them now in the store."""
        keys = set()
        for task in tasks:
            self.methods.add(task.method_key)
            for key in task.supplies:
                if key not in self._users:
                    self._agent.store(key, self._supply(key))
                self._spare.pop(key, None)
                self._users[key] += 1
                keys.add(key)
        return frozenset(keys)

    def release(self, task: Task) -> None:
        for key in task.supplies:
            self._users[key] -= 1
            if not self._users[key] and key not in self.methods:
                self._spare[key] = None
        while len(self._spare) > MOST_SPARE:
            oldest = next(iter(self._spare))
            del self._spare[oldest], self._users[oldest]
            self._agent.release(oldest)
