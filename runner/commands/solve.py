import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import click

from runner.commands.exit_codes import EXIT_FAILED, EXIT_INTERRUPTED
from runner.commands.instance_options import (
    Reader,
    described,
    print_lines,
    print_notes,
    reads_instance,
    settings,
)

FILE = click.Path(dir_okay=False, path_type=Path)


def instance_files() -> list[str]:
    """The files that the running command reads its instance from."""
    flags = click.get_current_context().params
    return [flags[name] for name in ("instance", "truck_matrix") if flags[name]]


@click.command("solve")
@click.option(
    "--solver", metavar="NAME", help="See `pdsbench list solvers`; or your own, my.py:solve. [default: lns]"
)
@click.option("--param", "pairs", multiple=True, metavar="KEY=VALUE", help="A solver parameter; repeatable.")
@click.option("--budget", "seconds", type=float, metavar="S", help="Wall-clock seconds. [default: 10]")
@click.option("--iterations", type=int, metavar="N", help="In place of --budget: makes the run repeatable.")
@click.option("--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", show_default=True)
@click.option("--workers", type=click.IntRange(1), default=1, metavar="N", help="Cores to use. [default: 1]")
@click.option("--start", type=FILE, metavar="PLAN", help="Go on from this plan, even if the day has changed.")
@click.option(
    "--out",
    type=FILE,
    multiple=True,
    metavar="PLAN",
    help="Write .csv, .xlsx, .geojson, .json or .sol; repeatable.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON, which `check` reads.")
@click.option("--plot", type=FILE, help="Draw it as SVG, PDF or PNG.")
@reads_instance
def command(read: Reader, as_json: bool, **flags: Any) -> None:
    """Solve one instance.

    INSTANCE is a file or SUITE/CASE, such as pdstsp-90/att48_0_80-s2-m1. Flags override what the file says.
    Ctrl-C prints the best solution so far. Exits with 1 if there is no plan.
    """
    import json

    from instance_gen.internal import printable
    from runner.solving.request import Request, SolverCrashed, solve_request
    from runner.solving.summary import run_lines

    try:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):  # A user's solver may print.
            solved = solve_request(Request(**flags, inputs=instance_files()), read, print_notes)
    except SolverCrashed as crash:
        click.echo(crash, err=True, nl=False)
        raise click.exceptions.Exit(EXIT_FAILED) from None
    instance, result = solved.run.instance, solved.result
    report = solved.report(settings(instance))
    try:
        if as_json:
            click.echo(json.dumps(report))
        else:
            print_lines([*described(instance), *run_lines(instance, report, result.solution)])
    finally:  # Also when the reader of the output has gone, as `head` does.
        solved.save(report)
    if result.interrupted:
        click.echo(f"Interrupted{': this is the best so far' if result.solution else ''}.", err=True)
        raise click.exceptions.Exit(EXIT_INTERRUPTED)
    if solved.complaint:
        raise click.ClickException(printable(solved.complaint))
