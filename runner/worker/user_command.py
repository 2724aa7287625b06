"""Runs an executable as a solver: arguments in, solutions as JSON out, and no shell between."""

import json
import math
import os
import selectors
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from instance_gen import Instance
from runner.worker.excerpt import Excerpt
from runner.worker.placeholders import PLACEHOLDER, as_text
from runner.worker.printed_json import json_objects
from runner.worker.process import CHUNK_BYTES, describe_exit
from solvers import Clock, InvalidSolution, Outcome, Solution
from solvers.internal import Report, SolverFunction

LOOK_SECONDS = 0.05
LINGER_SECONDS = 0.1
"""How long output is awaited once the program has ended: a `tee` behind it may still be copying."""


class CommandFailed(Exception):
    """The message says how."""


def command_function(
    command: Sequence[str], files: Mapping[str, object], environment: Mapping[str, str]
) -> SolverFunction:
    """`files` are the paths of the instance, by their placeholders."""

    def run(
        instance: Instance, params: Mapping[str, Any], clock: Clock, seed: int, report: Report
    ) -> Outcome:
        budget = clock.iterations or f"{clock.seconds:.12g}"
        values = {**files, **params, "seed": seed, "budget": budget, "python": sys.executable}
        arguments = [PLACEHOLDER.sub(lambda match: as_text(values[match[1]]), part) for part in command]
        errors = Excerpt()
        with _start(arguments, environment) as process:
            try:
                outcome = _relay(json_objects(_output(process, errors)), instance, report)
            except BaseException:
                process.kill()
                raise
        if process.returncode:
            raise CommandFailed(f"the command {describe_exit(process.returncode, errors)}")
        return outcome

    return run


def _start(arguments: list[str], environment: Mapping[str, str]) -> subprocess.Popen[bytes]:
    try:
        pipe = subprocess.PIPE
        return subprocess.Popen(
            arguments, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe, env=environment
        )
    except OSError as error:
        raise CommandFailed(f"cannot start {arguments[0]}: {error.strerror}") from error


def _output(process: subprocess.Popen[bytes], errors: Excerpt) -> Iterator[bytes]:
    """Its standard output, until it ends: a child in the background may hold the pipes for ever.

    Both streams are passed on to this process's own, which are the run's log.
    """
    assert process.stdout and process.stderr
    give_up_at, last_look = math.inf, False
    with selectors.DefaultSelector() as selector:
        for stream in (process.stdout, process.stderr):
            selector.register(stream, selectors.EVENT_READ)
        while selector.get_map() and not last_look:
            last_look = time.monotonic() > give_up_at
            for key, _ in selector.select(0 if last_look else LOOK_SECONDS):
                chunk = os.read(key.fd, CHUNK_BYTES)
                sys.stdout.buffer.write(chunk)
                sys.stdout.buffer.flush()
                if not chunk:
                    selector.unregister(key.fileobj)
                elif key.fileobj is process.stderr:
                    errors.add(chunk)
                else:
                    yield chunk
            if process.poll() is not None:
                give_up_at = min(give_up_at, time.monotonic() + LINGER_SECONDS)


def _relay(objects: Iterable[dict[str, Any]], instance: Instance, report: Report) -> Outcome:
    last: dict[str, Any] = {"lower_bound": None, "iterations": None}
    for printed in objects:
        if any(isinstance(printed.get(key), list) for key in ("trucks", "drones")):
            _check_numbers(printed)
            solution = Solution.from_ids(instance, _routes(printed, "trucks"), _routes(printed, "drones"))
            report(solution, printed.get("makespan"), value=printed.get("value"))
        last |= {key: printed[key] for key in last if _is_number(printed.get(key))}
    return Outcome(lower_bound=last["lower_bound"], iterations=last["iterations"] and int(last["iterations"]))


def _routes(printed: dict[str, Any], key: str) -> list[list[object]]:
    routes = printed.get(key, [])
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InvalidSolution(f'"{key}" must be a list with one list of ids for each vehicle')
    return routes


def _check_numbers(printed: dict[str, Any]) -> None:
    for key in ("makespan", "value", "lower_bound", "iterations"):
        if printed.get(key) is not None and not _is_number(printed[key]):
            raise InvalidSolution(f'"{key}" must be a finite number, not {json.dumps(printed[key])[:60]}')


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= sys.float_info.max
