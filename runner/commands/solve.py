from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from runner.commands.exit_codes import EXIT_INTERRUPTED
from runner.commands.instance_options import (
    Reader,
    described,
    print_lines,
    reads_instance,
    settings,
    time_text,
)

if TYPE_CHECKING:
    from instance_gen import Instance
    from solvers import Budget, Result, Solution
    from solvers.internal import Solver

DEFAULT_SECONDS = 10.0
PATIENCE_SECONDS = 2.0


@click.command("solve")
@click.option("--solver", "solver_name", metavar="NAME", help="See `pdsbench list solvers`. [default: lns]")
@click.option("--param", "pairs", multiple=True, metavar="KEY=VALUE", help="A solver parameter; repeatable.")
@click.option("--budget", "seconds", type=float, metavar="S", help="Wall-clock seconds. [default: 10]")
@click.option("--iterations", type=int, metavar="N", help="In place of --budget: makes the run repeatable.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", show_default=True)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, which `check` reads.")
@click.option("--plot", type=click.Path(dir_okay=False, path_type=Path), help="Draw it as SVG, PDF or PNG.")
@reads_instance
def command(
    read: Reader,
    solver_name: str | None,
    pairs: tuple[str, ...],
    seconds: float | None,
    iterations: int | None,
    seed: int,
    as_json: bool,
    plot: Path | None,
) -> None:
    """Solve one instance.

    INSTANCE is a file or SUITE/CASE, such as pdstsp-90/att48_0_80-s2-m1. Flags override what the file says.
    Ctrl-C prints the best solution so far.
    """
    import json

    from solvers import Budget
    from solvers.internal import DEFAULT_SOLVER, get_solver

    solver = get_solver(solver_name or DEFAULT_SOLVER)
    params = solver.parse(_parameters(pairs))
    budget = Budget(
        seconds=DEFAULT_SECONDS if seconds is None and iterations is None else seconds, iterations=iterations
    )
    if plot:
        from warehouse.internal import plot_format

        plot_format(plot)
    instance = read()
    result = _solve(instance, solver, params, budget, seed)
    run = {
        "solver": solver.name,
        "params": params.model_dump(mode="json"),
        "seed": seed,
        "budget_seconds": budget.seconds,
        "budget_iterations": budget.iterations,
    }
    report = _report(instance, result) | run
    if as_json:
        click.echo(json.dumps(report))
    else:
        print_lines([*described(instance), *_summary(instance, report), *_routes(instance, result.solution)])
    if plot and result.solution:
        _draw(instance, result.solution, plot, solver.name)
    if result.interrupted:
        click.echo(f"Interrupted{': this is the best so far' if result.solution else ''}.", err=True)
        raise click.exceptions.Exit(EXIT_INTERRUPTED)
    if result.error:
        raise click.ClickException(f"{solver.name} gave no result: {result.error}.")


def _parameters(pairs: tuple[str, ...]) -> dict[str, Any]:
    """A value is JSON where it can be, such as 20, true or null, and text otherwise."""
    from instance_gen import InputError
    from instance_gen.internal import parse_json, quoted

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


def _solve(instance: "Instance", solver: "Solver", params: Any, budget: "Budget", seed: int) -> "Result":
    """The solver's result, with the better of its own bound and the general one."""
    from dataclasses import replace

    from instance_gen import InputError
    from solvers import solve
    from solvers.internal import OPTIMALITY_TOLERANCE

    if refusal := solver.refusal(instance, params):
        raise InputError(refusal)
    if not solver.is_compiled():
        click.echo(f"Compiling the kernels of {solver.name}: once only, and outside the budget.", err=True)
    bound = _general_bound(instance)  # First, so that nothing is left to wait for after Ctrl-C.
    result = solve(instance, solver, params=params, budget=budget, seed=seed)
    bound = max(bound, result.lower_bound or 0.0)
    if result.makespan is None:
        return replace(result, lower_bound=bound)
    if bound > result.makespan * (1 + OPTIMALITY_TOLERANCE):
        raise RuntimeError(f"the lower bound {bound} is above the checked makespan {result.makespan}")
    proven = bound >= result.makespan * (1 - OPTIMALITY_TOLERANCE)
    return replace(
        result, status="optimal" if proven else "feasible", lower_bound=min(bound, result.makespan)
    )


def _general_bound(instance: "Instance") -> float:
    from threading import Timer

    from solvers import lower_bound

    # It has kernels of its own, which a campaign does not compile.
    message = "Working out a lower bound, outside the budget; the first time, that needs compiling."
    notice = Timer(PATIENCE_SECONDS, click.echo, [message], {"err": True})
    notice.start()
    try:
        return lower_bound(instance)
    finally:
        notice.cancel()


def _report(instance: "Instance", result: "Result") -> dict[str, Any]:
    from instance_gen import best_known

    best, makespan = best_known(instance), result.makespan
    return {
        "status": result.status,
        "makespan": makespan,
        "lower_bound": result.lower_bound,
        **(result.solution.to_ids(instance) if result.solution else {"trucks": None, "drones": None}),
        "wall_seconds": result.wall_seconds,
        "iterations": result.iterations,
        "time_to_best": result.time_to_best,
        "best_known": best and best.value,
        "best_known_source": best and best.source,
        "gap_pct": 100 * (makespan / best.value - 1) if best and makespan is not None else None,
        "interrupted": result.interrupted,
        "error": result.error,
        "counters": dict(result.counters),
        "instance": instance.name,
        "instance_hash": instance.content_hash,
        "settings": settings(instance),
        "notes": instance.notes,
    }


def _summary(instance: "Instance", report: dict[str, Any]) -> Iterator[tuple[str, str]]:
    seconds, makespan, bound = report["budget_seconds"], report["makespan"], report["lower_bound"]
    budget = f"{seconds:g} s" if seconds else f"{report['budget_iterations']:,} iterations"
    params = "".join(f", {key}={value}" for key, value in report["params"].items())
    yield "Solver", f"{report['solver']}{params}, seed {report['seed']}, budget {budget}"
    iterations = "" if report["iterations"] is None else f", {report['iterations']:,} iterations"
    yield "Status", f"{report['status']} after {report['wall_seconds']:.2f} s{iterations}"
    if makespan is None:
        return
    yield "Makespan", time_text(instance, makespan)
    below = (
        f" ({100 * (1 - bound / makespan):.2f}% below the makespan)" if report["status"] != "optimal" else ""
    )
    yield "Lower bound", time_text(instance, bound) + below
    if report["best_known"] is not None:
        gap = f"gap {report['gap_pct']:z.3f}%"
        yield (
            "Best known",
            f"{time_text(instance, report['best_known'])} ({gap}); {report['best_known_source']}",
        )


def _routes(instance: "Instance", solution: "Solution | None") -> Iterator[tuple[str, str]]:
    from solvers import check

    if solution is None:
        return
    verdict, routes = check(instance, solution), solution.to_ids(instance)
    for vehicle, kind, times, between in (
        ("Truck", "trucks", verdict.truck_times, " > "),
        ("Drone", "drones", verdict.drone_times, ", "),
    ):
        for number, (route, time) in enumerate(zip(routes[kind], times, strict=True), start=1):
            if route:
                yield (
                    f"{vehicle} {number}",
                    f"home at {time_text(instance, time)}: {between.join(map(str, route))}",
                )
        if idle := routes[kind].count([]):
            yield f"Idle {kind}", str(idle)


def _draw(instance: "Instance", solution: "Solution", path: Path, caption: str) -> None:
    from warehouse.internal import InstanceRecord, Schedule, plot_solution

    record = InstanceRecord(
        name=instance.name,
        content_hash=instance.content_hash,
        trucks=instance.trucks,
        drones=instance.drones,
        ids=instance.ids,
        eligible=instance.eligible.tolist(),
        coordinates=None if instance.coordinates is None else instance.coordinates.tolist(),
        attributes=instance.attributes,
    )
    schedule = Schedule.timed(solution.trucks, solution.drones, instance.truck_times, instance.drone_times)
    plot_solution(record, schedule, path, caption=caption)
