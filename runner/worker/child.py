"""The solver process: keeps its kernels and its instance loaded, and runs one task at a time."""

import dataclasses
import faulthandler
import os
import pickle
import resource
import time
import traceback
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from instance_gen import Instance
from instance_gen.internal import from_json
from runner.worker.lifeline import adopt_orphans, has_children
from runner.worker.memory import OwnMemory
from runner.worker.messages import (
    Compiled,
    Compiling,
    Finished,
    Improved,
    Method,
    Order,
    Started,
    Task,
    failure,
)
from runner.worker.user_command import CommandFailed
from runner.worker.user_solvers import user_solver
from solvers import solve
from solvers.internal import Solver, get_solver
from warehouse.internal import Schedule

LONGEST_ERROR = 2000


def serve(descriptor: int) -> None:
    faulthandler.enable()
    adopt_orphans()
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
        self._methods: dict[str, Method] = {}

    def carry_out(self, order: Order) -> None:
        os.ftruncate(2, 0)  # A crash is explained by what this run wrote, not by earlier ones.
        method = self._methods[order.task.method_key] = order.method or self._methods[order.task.method_key]
        try:
            if order.instance_json is not None:
                self._instance = None  # Two large instances are never held at once.
                self._instance = from_json(order.instance_json).anonymous()
            assert self._instance is not None
            if method.code:
                solver = user_solver(method, self._instance, self._scratch)
                finished = self._run(order.task, self._instance, solver, {}, method.code.fingerprint)
            else:
                solver = get_solver(method.solver)
                if not solver.is_compiled():
                    self._send(Compiling())
                    solver.warm_up(solver.parse(method.params))
                    self._send(Compiled())
                    return
                solver.warm_up(solver.parse(method.params))
                finished = self._run(order.task, self._instance, solver, method.params, solver.fingerprint)
        except BaseException as error:
            result = failure(f"could not load the solver: {_describe(error)}")
            finished = Finished(result, None, None, worn=self._instance is None)
        self._send(finished)

    def _run(self, task: Task, instance: Instance, solver: Solver, params: Any, fingerprint: str) -> Finished:
        self._memory.start()
        self._send(Started(time.process_time() + _cpu_of_children()))
        wall, own_cpu, others_cpu = time.monotonic(), time.process_time(), _cpu_of_children()
        try:
            result = solve(
                instance,
                solver,
                params=params,
                budget=task.budget,
                seed=task.seed,
                on_improvement=lambda _seconds, makespan, _solution: self._send(Improved(makespan)),
            )
            if result.interrupted:
                raise KeyboardInterrupt
        except BaseException as error:  # A solver's sys.exit() is a failure like any other.
            result = failure(
                _describe(error),
                wall_seconds=time.monotonic() - wall,
                cpu_seconds=time.process_time() - own_cpu,
            )
        result = dataclasses.replace(result, cpu_seconds=result.cpu_seconds + _cpu_of_children() - others_cpu)
        peak, worn = self._memory.stop()
        worn = worn or has_children()  # They would slow the next run.
        schedule = None
        if best := result.solution:
            schedule = Schedule.timed(best.trucks, best.drones, instance.truck_times, instance.drone_times)
        return Finished(dataclasses.replace(result, solution=None), peak, fingerprint, worn, schedule)

    def _send(self, message: object) -> None:
        self._channel.send_bytes(pickle.dumps(message))


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _describe(error: BaseException) -> str:
    """The exception, and the line that raised it."""
    if isinstance(error, CommandFailed):
        return str(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    text = traceback.format_exception_only(error)[-1].strip()[:LONGEST_ERROR]
    printable = text.encode(errors="replace").decode()
    return f"{printable} ({Path(frame.filename).name}, line {frame.lineno})"
