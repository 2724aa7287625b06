"""How each method has fared on each node."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

STRIKES = 3
LONGEST_BAD_LUCK = 20
"""Failures in a row that a node which has run the method may have. An unsteady solver has some anywhere."""


@dataclass
class _Record:
    solved: bool = False
    failures: int = 0
    """Since the last success, as are `strikes`."""
    strikes: int = 0
    """Failed runs that another node then solved."""


class TrackRecords:
    def __init__(self) -> None:
        self._of: dict[str, dict[str, _Record]] = defaultdict(lambda: defaultdict(_Record))

    def note_success(self, method: str, node: str) -> None:
        self._of[node][method] = _Record(solved=True)

    def note_failure(self, method: str, node: str) -> None:
        self._of[node][method].failures += 1

    def has_solved(self, method: str, node: str) -> bool:
        return self._of[node][method].solved

    def is_promising(self, method: str, node: str) -> bool:
        """Whether the node has not tried the method yet, or has lately solved with it."""
        record = self._of[node][method]
        return record.failures < (STRIKES if record.solved else 1)

    def convicts(self, method: str, node: str, others: Collection[str]) -> bool:
        """Count a strike, and say whether the campaign is better off without the node."""
        record = self._of[node][method]
        record.strikes += 1
        if record.strikes < STRIKES or record.failures < (LONGEST_BAD_LUCK if record.solved else STRIKES):
            return False
        # It stays while it may be the only node that can run some other method.
        needed = [key for key in self._of[node] if self.has_solved(key, node) or self.is_promising(key, node)]
        return bool(others) and all(any(self.has_solved(key, other) for other in others) for key in needed)
