"""The solver process: keeps its kernels and its instance loaded, and runs one task at a time."""

import contextlib
import ctypes
import dataclasses
import faulthandler
import math
import os
import pickle
import resource
import sys
import threading
import time
import traceback
from multiprocessing.connection import Connection
from pathlib import Path

from instance_gen import Instance
from instance_gen.internal import Floats, from_parts
from runner.solving.records import schedule_of
from runner.worker.excerpt import Excerpt
from runner.worker.lifeline import adopt_orphans, has_children
from runner.worker.memory import OwnMemory
from runner.worker.messages import (
    BETTER_TOO_LATE,
    Compiled,
    Compiling,
    Finished,
    Improved,
    Order,
    Started,
    Task,
    UserCode,
    failure,
)
from runner.worker.user_command import CommandFailed
from runner.worker.user_solvers import UserSolver
from solvers import Budget, Result
from solvers.internal import Run

LONGEST_ERROR = 2000
TRACEBACK_END_BYTES = 2**19
HOW_TO_PRINT = (
    'No line of its standard output started with JSON such as {"trucks": [[1, 2]], "drones": [[3]]}'
)

_C_LIBRARY = ctypes.CDLL(None)


def serve(descriptor: int) -> None:
    faulthandler.enable()
    adopt_orphans()
    sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")  # type: ignore[union-attr]
    os.set_inheritable(descriptor, False)
    channel = Connection(descriptor)
    child = _Child(channel)
    while True:
        child.carry_out(pickle.loads(channel.recv_bytes()))


class _Child:
    def __init__(self, channel: Connection) -> None:
        self._channel = channel
        self._scratch = Path.cwd()
        self._memory = OwnMemory()
        self._instance: Instance | None = None
        self._matrices: dict[str, Floats] = {}
        self._code: UserCode | None = None
        self._user: UserSolver | None = None

    def carry_out(self, order: Order) -> None:
        try:
            run = self._prepare(order)
            if compiles := run.needs_compiling:
                self._send(Compiling())
            run.warm_up()
        except BaseException as error:
            result = failure(f"could not load the solver: {_describe(error)}")
            finished = Finished(result, None, None, worn=self._instance is None, traceback=_traceback(error))
        else:
            if compiles:
                self._send(Compiled())
                return
            finished = self._run(order.task, run)
        _flush_output()
        # Processes that are left would slow the next run.
        self._send(finished._replace(worn=True) if has_children() else finished)

    def _load_instance(self, order: Order) -> Instance:
        if order.definition:
            self._instance = None  # Two large instances are never held at once.
            text, keys = order.definition
            at_hand = {**self._matrices, **order.matrices}
            self._matrices = {key: at_hand[key] for key in keys.values()}
            self._instance = from_parts(text, {name: at_hand[key] for name, key in keys.items()}).anonymous()
        assert self._instance is not None
        return self._instance

    def _prepare(self, order: Order) -> Run:
        self._code = self._code or order.method.code
        instance, method = self._load_instance(order), order.method
        if self._code:
            self._user = self._user or UserSolver(self._code, self._scratch)
        solver = self._user.prepare(method, instance) if self._user else method.solver
        return Run(instance, solver, params=method.params, budget=order.task.budget)

    def _run(self, task: Task, run: Run) -> Finished:
        objective, trace = run.instance.rules.objective, None
        threads = set(threading.enumerate())
        self._memory.start()
        self._send(Started(time.process_time() + _cpu_of_children()))
        wall, own_cpu, others_cpu = time.monotonic(), time.process_time(), _cpu_of_children()
        try:
            result = run.finish(
                seed=task.seed,
                grace=task.grace,
                on_improvement=lambda _seconds, value, _solution: self._send(Improved(objective, value)),
            )
            if result.interrupted:
                raise KeyboardInterrupt
        except BaseException as error:  # A solver's sys.exit() is a failure like any other.
            trace = _traceback(error)
            result = failure(
                _describe(error),
                wall_seconds=time.monotonic() - wall,
                cpu_seconds=time.process_time() - own_cpu,
            )
        peak, worn = self._memory.stop()
        schedule = None if result.solution is None else schedule_of(run.instance, result.solution)
        result = dataclasses.replace(
            result,
            solution=None,
            cpu_seconds=result.cpu_seconds + _cpu_of_children() - others_cpu,
            error=_with_advice(result, task.budget, is_command=bool(self._code and self._code.command)),
        )
        if self._user:
            result = _with_missed_solution(result)
            # What still runs would slow the next run, and could write after the sweep.
            still_running = has_children() or not threads.issuperset(threading.enumerate())
            worn = worn or still_running or not self._user.workspace.sweep()
        fingerprint = self._code.fingerprint if self._code else run.solver.fingerprint
        return Finished(result, peak, fingerprint, worn, schedule, traceback=trace)

    def _send(self, message: object) -> None:
        self._channel.send_bytes(pickle.dumps(message))


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _flush_output() -> None:
    """What Python or a C library still holds belongs in this run's log, not in the next one's."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):  # The solver may have closed or replaced it.
            stream.flush()
    _C_LIBRARY.fflush(None)


def _with_advice(result: Result, budget: Budget, *, is_command: bool) -> str | None:
    if result.status != "timeout":
        return result.error
    if result.too_late_at is None or budget.seconds is None:
        return f"{result.error}. {HOW_TO_PRINT}" if is_command else result.error
    enough = math.ceil(2 * (result.too_late_at - budget.seconds))
    return f"{result.error}. To let it count, give the variant `grace: {enough}` (seconds)"


def _with_missed_solution(result: Result) -> Result:
    """A program that prints its first plan at once and its best a little late is judged by the first."""
    if result.value is None or result.too_late_at is None:
        return result
    return dataclasses.replace(result, counters={**result.counters, BETTER_TOO_LATE: result.too_late_at})


def _traceback(error: BaseException) -> str | None:
    if isinstance(error, CommandFailed):
        return None
    whole = Excerpt(TRACEBACK_END_BYTES)
    whole.add("".join(traceback.format_exception(error)).encode(errors="replace"))
    return whole.text()


def _describe(error: BaseException) -> str:
    """The exception, and the line that raised it."""
    if isinstance(error, CommandFailed):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    text = traceback.format_exception_only(error)[-1].strip()[:LONGEST_ERROR]
    printable = text.encode(errors="replace").decode()
    return f"{printable} ({Path(frame.filename).name}, line {frame.lineno})"
