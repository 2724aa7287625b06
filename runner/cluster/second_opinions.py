"""Tells a bad node from a bad solver: a run that fails is tried on another node before it is believed."""

import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from runner.cluster.protocol import Done
from runner.cluster.track_records import TrackRecords
from runner.worker.messages import Finished, Task
from warehouse.internal import ANSWERED_STATUSES, counted

MOST_DOUBTS = 200
"""A node that fails at once would draw every task of the campaign. With so many open, it gets no more."""
SEARCH_SECONDS = 60
"""How long failures wait for a worker on a node that the campaign has none on."""
LONGEST_REASON = 200


@dataclass
class _Doubt:
    failures: dict[str, Done]
    """By node."""

    def last(self) -> Done:
        return next(reversed(self.failures.values()))


class SecondOpinions:
    """`staffed` is a live view of the nodes that have a worker."""

    def __init__(self, staffed: Collection[str], say: Callable[[str], None]) -> None:
        self._staffed, self._say = staffed, say
        self.set_aside: set[str] = set()
        self._records = TrackRecords()
        self._cluster: frozenset[str] = frozenset()
        self._out_of_reach: set[str] = set()
        self._search_began: float | None = None
        self._doubts: dict[str, _Doubt] = {}
        self._waiting: dict[tuple[str, frozenset[str]], deque[Task]] = defaultdict(deque)
        self._open: Counter[str] = Counter()
        self._told: set[str] = set()
        self._overturned: dict[str, tuple[int, Done]] = {}

    def review(self, done: Done, node: str) -> Done | None:
        """The result to store, or None if the task now waits for another node."""
        task, finished, _ = done
        if finished.result.status in ANSWERED_STATUSES:
            self._records.note_success(task.method_key, node)
            return self._overturn(done) if task.task_id in self._doubts else done
        if self._may_be_the_node(task, finished, node) and not self._is_confirmed(done, node):
            return None
        self._close(task)
        return done

    def take(self, node: str) -> Task | None:
        """A failed task that `node` should try."""
        for (method, tried), tasks in self._waiting.items():
            if node not in tried and (
                self._records.is_promising(method, node)
                or not self._any_promising(method, set(self._staffed) - tried)
            ):
                task = tasks.popleft()
                if not tasks:
                    del self._waiting[method, tried]
                return task
        return None

    def put_back(self, task: Task) -> bool:
        """Whether the task is one in doubt, which then waits again."""
        if doubt := self._doubts.get(task.task_id):
            self._waiting[task.method_key, frozenset(doubt.failures)].append(task)
        return doubt is not None

    def any_open(self) -> bool:
        return bool(self._doubts)

    def is_on_hold(self, node: str) -> bool:
        return self._open[node] >= MOST_DOUBTS

    def stranded(self) -> frozenset[str]:
        """The nodes that some task has failed on, if the campaign has a worker on no other."""
        return next((tried for _, tried in self._waiting if tried.issuperset(self._staffed)), frozenset())

    def note_search(self) -> None:
        """A worker on another node has been asked for. If none comes, the failures stand."""
        self._search_began = self._search_began or time.monotonic()
        if time.monotonic() - self._search_began > SEARCH_SECONDS:
            self._out_of_reach |= self._cluster
            self._search_began = None

    def settle(self, cluster: frozenset[str]) -> list[Done]:
        """The failures for which no other node is left. Those on bad nodes alone never stand."""
        self._cluster, nodes = cluster, self._nodes(cluster)
        hopeless = [group for group in self._waiting if nodes <= group[1] and group[1] - self.set_aside]
        return [self._close(task).last() for group in hopeless for task in self._waiting.pop(group)]

    def warnings(self) -> Iterator[str]:
        for node, (count, first) in self._overturned.items():
            yield (
                f"Warning: {counted(count, 'run')} failed on {_name(first, node)} and succeeded on another "
                f"node, which is the result kept. The first error: {_reason(first)}"
            )

    def _nodes(self, cluster: frozenset[str]) -> frozenset[str]:
        return (cluster - self._out_of_reach).union(self._staffed) - self.set_aside

    def _any_promising(self, method: str, nodes: Collection[str]) -> bool:
        return any(self._records.is_promising(method, node) for node in nodes)

    def _may_be_the_node(self, task: Task, finished: Finished, node: str) -> bool:
        """A run that used its budget gets no second chance, nor a wrong answer where the solver works."""
        result = finished.result
        if result.status == "failed":
            return True
        early = result.wall_seconds < (task.budget.seconds or task.time_limit) / 2
        return (early or result.status == "invalid") and not self._records.has_solved(task.method_key, node)

    def _is_confirmed(self, done: Done, node: str) -> bool:
        """Whether the failure stands. If not, the task is put in line for another node."""
        task, method = done[0], done[0].method_key
        witness = self._records.has_solved(method, node) and self._records.is_promising(method, node)
        self._records.note_failure(method, node)
        failures = self._doubts.setdefault(task.task_id, _Doubt({})).failures
        self._open[node] += node not in failures
        failures[node] = done
        untried = self._nodes(self._cluster).difference(failures)
        if not untried or (len(failures) > 1 and (witness or not self._any_promising(method, untried))):
            return True
        self.put_back(task)
        if method not in self._told:
            self._told.add(method)
            self._say(f"A run failed on {_name(done, node)}, and is tried on another node: {_reason(done)}")
        return False

    def _overturn(self, done: Done) -> Done:
        task, finished, machine = done
        failures, self._search_began = self._close(task).failures, None
        for node, failed in failures.items():
            count, first = self._overturned.get(node, (0, failed))
            self._overturned[node] = count + 1, first
            others = self._nodes(self._cluster) - {node}
            if self._records.convicts(task.method_key, node, others) and node not in self.set_aside:
                self.set_aside.add(node)
                self._say(
                    f"Set aside the node {_name(failed, node)}, which fails what others can run. "
                    f"Its runs are redone elsewhere. The error: {_reason(failed)}"
                )
        counters = {**finished.result.counters, "failed_elsewhere": len(failures)}
        return task, finished._replace(result=replace(finished.result, counters=counters)), machine

    def _close(self, task: Task) -> _Doubt:
        doubt = self._doubts.pop(task.task_id, _Doubt({}))
        self._open.subtract(doubt.failures.keys())
        if not self._doubts:
            self._search_began = None
        return doubt


def _name(done: Done, node: str) -> str:
    """A host may have several of Ray's nodes."""
    return f"{done[2].host} ({node[:8]})"


def _reason(done: Done) -> str:
    return " ".join((done[1].result.error or done[1].result.status).split())[:LONGEST_REASON]
