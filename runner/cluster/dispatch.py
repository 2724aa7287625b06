"""Feeds tasks to one worker a core, and sees to it that each comes back exactly once."""

import functools
import math
import time
from collections.abc import Callable, Iterator

from instance_gen import InputError
from runner.cluster.crew import Crew
from runner.cluster.line import Line
from runner.cluster.protocol import Broken, Census, Done, Event, Hired, Lost, Reply, Request
from runner.cluster.second_opinions import SecondOpinions
from runner.cluster.sessions import Session, Worker
from runner.cluster.supplies import Supplies
from runner.worker.messages import Finished, Task, failure

MOST_QUEUED = 128
QUEUE_SECONDS = 0.5
POLL_SECONDS = 0.4
CENSUS_SECONDS = 2.0


class Dispatcher:
    """Each worker has at most one request open. Only the census looks at workers that have no news."""

    def __init__(
        self,
        session: Session,
        tasks: Iterator[Task],
        count: int,
        supply: Callable[[str], object],
        *,
        most_workers: int,
        say: Callable[[str], None],
    ) -> None:
        self._session, self._say, self._say_once = session, say, functools.cache(say)
        self._environment = session.environment()
        self._line, self._unfinished = Line(tasks, count), count
        self._supplies = Supplies(session.agent, supply)
        self._crew = Crew(session, most_workers, self._say_once)
        self._opinions = SecondOpinions(self._crew.staff, say)
        self._next_census = 0.0
        self._with_queue: set[int] = set()
        self._answered: list[Worker] = []
        self._done: list[Done] = []

    def results(self) -> Iterator[list[Done]]:
        """Yields what has finished, perhaps nothing, several times a second."""
        self._keep_busy()
        while self._unfinished:
            for event in self._session.events(POLL_SECONDS):
                self._handle(event)
            done, self._done = self._done, []
            self._unfinished -= len(done)
            self._keep_busy()
            yield done

    def warnings(self) -> Iterator[str]:
        return self._opinions.warnings()

    def _handle(self, event: Event) -> None:
        if isinstance(event, Broken):
            raise InputError(event.message)
        if isinstance(event, Census):
            self._take_census(event)
        elif worker := self._crew.workers.get(event.worker):  # A dismissed one may still be heard of.
            if isinstance(event, Lost):
                self._lose(worker, event)
                return
            if isinstance(event, Hired):
                self._crew.welcome(worker, event)
            else:
                self._take_reply(worker, event)
            self._answered.append(worker)

    def _take_census(self, census: Census) -> None:
        self._next_census = time.monotonic() + CENSUS_SECONDS
        self._done.extend(self._opinions.settle(census.nodes))
        avoid = frozenset(self._opinions.set_aside)
        for worker in [worker for worker in self._crew.workers.values() if worker.node in avoid]:
            self._send_home(worker)
        if (tried := self._opinions.stranded()) and self._crew.make_room():
            self._opinions.note_search()
            avoid |= tried
        self._crew.match(census, self._unfinished - len(self._done), avoid)

    def _take_reply(self, worker: Worker, reply: Reply) -> None:
        assert worker.machine
        for solver in reply.compiling:
            self._say_once(
                f"Compiling {solver} on {worker.machine.host}. This happens once, outside any budget."
            )
        for task_id in reply.returned:
            self._put_back(self._take_back(worker, task_id))
        for task_id, finished in reply.finished:
            task = self._take_back(worker, task_id)
            if _was_told_to_stop(finished) and not self._line.note_loss(task, Lost(worker.number, "")):
                self._put_back(task)
            else:
                self._finish(worker, task, finished)
        if reply.finished:
            longest = max(finished.result.wall_seconds for _, finished in reply.finished)
            fitting = 1 + math.ceil(QUEUE_SECONDS / max(longest, 1e-6))
            worker.queue_length = min(fitting, 2 * worker.queue_length, MOST_QUEUED)

    def _finish(self, worker: Worker, task: Task, finished: Finished) -> None:
        assert worker.machine
        if done := self._opinions.review((task, finished, worker.machine), worker.node):
            self._done.append(done)

    def _lose(self, worker: Worker, lost: Lost) -> None:
        self._crew.dismiss(worker)
        if not worker.machine:
            self._crew.note_failed_start(lost)
        elif worker.tasks:
            self._say(f"Lost a worker on {worker.machine.host}: {lost.cause}")
        for task_id in reversed(list(worker.tasks)):
            task = self._take_back(worker, task_id)
            if reason := self._line.note_loss(task, lost):
                self._finish(worker, task, Finished(failure(reason), None, None))
            else:
                self._put_back(task)

    def _send_home(self, worker: Worker) -> None:
        self._crew.dismiss(worker)
        for task_id in reversed(list(worker.tasks)):
            self._put_back(self._take_back(worker, task_id))

    def _put_back(self, task: Task) -> None:
        if not self._opinions.put_back(task):
            self._line.put_back(task)

    def _take_back(self, worker: Worker, task_id: str) -> Task:
        task = worker.tasks.pop(task_id)
        self._supplies.release(task)
        return task

    def _keep_busy(self) -> None:
        if self._unfinished and time.monotonic() >= self._next_census:
            self._next_census = math.inf
            self._crew.claim(self._unfinished)
        free, self._answered = self._answered, []
        if self._is_work_waiting():
            free.extend(self._crew.idle.values())
        # The oldest first, so that one small campaign after another meets the same warm process.
        for worker in sorted(free, key=lambda worker: (len(worker.tasks), worker.number)):
            if worker.number in self._crew.workers:
                self._feed(worker)
        # A task should not wait behind a long one while another core, or another campaign, has nothing.
        while self._with_queue and (
            self._crew.surplus() or (self._crew.idle and not self._is_work_waiting())
        ):
            if (number := self._with_queue.pop()) in self._crew.workers:
                self._session.agent.recall(number)

    def _is_work_waiting(self) -> bool:
        return bool(self._line.waiting) or self._opinions.any_open()

    def _feed(self, worker: Worker) -> None:
        self._with_queue.discard(worker.number)
        if worker.node in self._opinions.set_aside or (self._crew.surplus() and not worker.tasks):
            self._send_home(worker)
            return
        tasks = [] if self._crew.surplus() else self._take_tasks(worker)
        worker.tasks.update((task.task_id, task) for task in tasks)
        if not worker.tasks:
            self._crew.rest(worker)
            return
        self._crew.idle.pop(worker.number, None)
        if len(worker.tasks) > 1:
            self._with_queue.add(worker.number)
        needed = self._supplies.acquire(tasks)
        keep = worker.supplies & (needed | self._supplies.methods) if tasks else worker.supplies
        worker.supplies = keep | needed
        self._session.agent.send(worker.number, Request(tasks, needed - keep, keep, self._environment))

    def _take_tasks(self, worker: Worker) -> list[Task]:
        even_part = max(1, self._unfinished // len(self._crew.workers))
        room = min(worker.queue_length, even_part) - len(worker.tasks)
        if self._line.travels_alone(worker.tasks):
            return []
        tasks: list[Task] = []
        while len(tasks) < room and (task := self._opinions.take(worker.node)):
            tasks.append(task)
        if tasks or self._opinions.is_on_hold(worker.node):
            return tasks
        return self._line.take(room, for_idle_worker=not worker.tasks)


def _was_told_to_stop(finished: Finished) -> bool:
    """A batch system or a host that shuts down sends this signal, and the launcher may get its own later."""
    return finished.result.status == "failed" and "by signal SIGTERM" in (finished.result.error or "")
