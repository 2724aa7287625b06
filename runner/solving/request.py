"""Solves one instance for the command line: with a general lower bound, progress, and files out."""

import math
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from instance_gen import InputError, Instance
from instance_gen.internal import parse_json, quoted
from runner.solving.display import PATIENCE_SECONDS, status, time_left, waiting
from runner.solving.plan_files import refuse_format, refuse_unwritable
from runner.solving.solved import Solved
from runner.solving.summary import value_text
from solvers import Budget, Result, lower_bound
from solvers.internal import DEFAULT_SOLVER, Run, as_solver, bound_fault, names_a_file, with_bound

DEFAULT_SECONDS = 10.0


class SolverCrashed(Exception):
    """A user's own solver raised an exception. The message is its whole traceback."""


@dataclass(frozen=True, kw_only=True)
class Request:
    """The flags of `solve`. `inputs` are the files that the instance comes from."""

    solver: str | None
    pairs: Sequence[str]
    seconds: float | None
    iterations: int | None
    seed: int
    start: Path | None
    workers: int
    out: Sequence[Path]
    plot: Path | None
    inputs: Sequence[str]


def solve_request(
    request: Request, read: Callable[[], Instance], tell: Callable[[Sequence[str]], None]
) -> Solved:
    """All that can be refused is refused before any time is spent. `tell` hears the notes."""
    name = request.solver or DEFAULT_SOLVER
    with _whole_tracebacks(names_a_file(name)):
        solver = as_solver(name)
    params = solver.parse(_parameters(request.pairs))
    seconds = DEFAULT_SECONDS if request.seconds is None and request.iterations is None else request.seconds
    budget = Budget(seconds=seconds, iterations=request.iterations)
    _refuse_outputs(request)
    instance = read()
    for path in request.out:
        refuse_format(path, instance)
    run = Run(instance, solver, params=params, budget=budget, start=request.start, workers=request.workers)
    tell(run.notes)
    result = _solve(run, request.seed, is_users=names_a_file(name))
    return Solved(run, request.seed, result, request.out, request.plot)


def _parameters(pairs: Sequence[str]) -> Mapping[str, Any]:
    """A value is JSON where it can be, such as 20, true or null, and text otherwise."""
    params = {}
    for pair in pairs:
        key, equals, text = (part.strip() for part in pair.partition("="))
        if not equals or key in params:
            raise InputError(f"--param takes KEY=VALUE, once for each key, not {quoted(pair)}.")
        try:
            params[key] = parse_json(text)
        except InputError:
            params[key] = text
    return params


def _refuse_outputs(request: Request) -> None:
    if request.plot:
        from warehouse.internal import plot_format

        plot_format(request.plot)
    for path in request.out:
        refuse_unwritable(path, request.inputs)


def _solve(run: Run, seed: int, *, is_users: bool) -> Result:
    if run.proof:
        return run.finish()
    # The bound comes first, so that nothing is left to wait for after Ctrl-C.
    with waiting("Working out a lower bound, outside the budget.", patience=PATIENCE_SECONDS):
        bound = lower_bound(run.instance)
    compiling = f"Compiling the kernels of {run.solver.name}: once only, and outside the budget."
    with waiting(compiling) if run.needs_compiling else nullcontext():
        run.warm_up()
    best = "no plan yet"

    def improved(_seconds: float, value: float, _solution: object) -> None:
        nonlocal best
        best = f"best {run.instance.rules.objective} {value_text(run.instance, value)}"

    def progress(seconds: float) -> str:
        return f"{run.solver.name}: {time_left(run.budget.seconds, seconds)}, {best}"

    # A user's solver keeps the terminal, for its prints and its debugger.
    with _whole_tracebacks(True) if is_users else status(progress):
        result = run.finish(seed=seed, on_improvement=improved)
    return _with_general_bound(result, bound)


def _with_general_bound(result: Result, bound: float) -> Result:
    if result.status == "timeout" and bound == math.inf:
        reason = f"a lower bound shows that no plan keeps every rule, so there was {result.error}"
        return replace(result, status="infeasible", lower_bound=None, error=reason)
    if result.status == "infeasible" or (result.status == "invalid" and bound == math.inf):
        return result
    if fault := bound_fault(bound, result.value, result.objective):
        raise RuntimeError(fault)
    return with_bound(result, bound)


@contextmanager
def _whole_tracebacks(wanted: bool) -> Iterator[None]:
    """Even of the errors that the command line would otherwise cut down to one sentence."""
    try:
        yield
    except Exception as error:
        if not wanted or (isinstance(error, InputError) and _is_ours(error)):
            raise
        raise SolverCrashed("".join(traceback.format_exception(error))) from None


def _is_ours(error: Exception) -> bool:
    """Raised without passing through the user's code."""
    frames = traceback.walk_tb(error.__traceback__)
    packages = {frame.f_globals.get("__name__", "").partition(".")[0] for frame, _ in frames}
    return packages <= {"runner", "solvers", "contextlib"}
