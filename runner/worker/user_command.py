"""Runs an executable as a solver: arguments in, solutions as JSON out, and no shell between."""

import functools
import json
import math
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from instance_gen import Instance
from instance_gen.internal import to_json
from runner.worker.process import describe_exit
from solvers import Clock, InvalidSolution, Outcome, Solution
from solvers.internal import Report, SolverFunction

PLACEHOLDER = re.compile(r"\{([A-Za-z_]\w*)\}")
RUN_PLACEHOLDERS = ("instance", "seed", "budget", "python")
_OBJECT_START = re.compile(r'\s*\{\s*("|$)')


class CommandFailed(Exception):
    """The message says how."""


def command_function(command: Sequence[str], instance: Instance, scratch: Path) -> SolverFunction:
    instance_file = scratch / "instance.json"
    instance_file.write_text(_spelled_out(instance), encoding="utf-8")
    log = scratch / "command.log"

    def run(
        instance: Instance, params: Mapping[str, Any], clock: Clock, seed: int, report: Report
    ) -> Outcome:
        budget = clock.iterations or f"{clock.seconds:.12g}"
        values = {
            **params,
            "instance": instance_file,
            "seed": seed,
            "budget": budget,
            "python": sys.executable,
        }
        arguments = [PLACEHOLDER.sub(lambda match: _as_text(values[match[1]]), part) for part in command]
        with _start(arguments, log) as process:
            assert process.stdout is not None
            try:
                outcome = _relay(_json_objects(process.stdout), instance, report)
            except BaseException:
                process.kill()
                raise
        if process.returncode:
            raise CommandFailed(f"the command {describe_exit(process.returncode, log)}")
        return outcome

    return run


@functools.lru_cache(maxsize=1)
def _spelled_out(instance: Instance) -> str:
    return to_json(instance, explicit=True)


def _as_text(value: object) -> str:
    return json.dumps(value) if isinstance(value, bool | dict | list | None) else str(value)


def _start(arguments: list[str], log: Path) -> subprocess.Popen[str]:
    with log.open("wb") as errors:
        try:
            return subprocess.Popen(
                arguments,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=errors,
                encoding="utf-8-sig",
                errors="replace",
            )
        except OSError as error:
            raise CommandFailed(f"cannot start {arguments[0]}: {error.strerror}") from error


def _json_objects(lines: Iterable[str]) -> Iterator[dict[str, Any]]:
    """Each object that starts a line, however many lines it takes. Other lines are the solver's log."""
    text = ""
    for line in lines:
        if not text and not _OBJECT_START.match(line):
            continue
        text += line
        if not line.rstrip().endswith("}"):
            continue
        try:
            printed = json.loads(text)
        except json.JSONDecodeError as error:
            if error.pos < len(text.rstrip()):
                break
        else:
            text = ""
            yield printed
    if text:
        raise InvalidSolution(f"the command printed broken JSON: {text.strip()[:200]}")


def _relay(objects: Iterable[dict[str, Any]], instance: Instance, report: Report) -> Outcome:
    bound = iterations = None
    for printed in objects:
        if "trucks" in printed or "drones" in printed:
            solution = Solution.from_ids(instance, _routes(printed, "trucks"), _routes(printed, "drones"))
            report(solution, _number(printed, "makespan", None))
        bound = _number(printed, "lower_bound", bound)
        iterations = _number(printed, "iterations", iterations)
    return Outcome(lower_bound=bound, iterations=None if iterations is None else int(iterations))


def _routes(printed: dict[str, Any], key: str) -> list[list[object]]:
    routes = printed.get(key, [])
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InvalidSolution(f'"{key}" must be a list with one list of ids for each vehicle')
    return routes


def _number(printed: dict[str, Any], key: str, default: float | None) -> float | None:
    value = printed.get(key)
    if value is None:
        return default
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise InvalidSolution(f'"{key}" must be a finite number, not {value!r}')
    return value
