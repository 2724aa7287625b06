from pathlib import Path

import click

from runner.commands.exit_codes import EXIT_FAILED
from runner.commands.instance_options import (
    Reader,
    described,
    print_lines,
    print_notes,
    reads_instance,
    settings,
)
from runner.commands.solve import FILE, instance_files


@click.command("check")
@reads_instance
@click.argument("solution_file", metavar="PLAN", type=click.Path(path_type=Path))
@click.option("--json", "as_json", is_flag=True, help="Print the verdict as JSON.")
@click.option("--out", type=FILE, metavar="PLAN", help="Write a valid plan again, with its times worked out.")
def command(read: Reader, solution_file: Path, as_json: bool, out: Path | None) -> None:
    """Check a plan and recompute its makespan and cost.

    INSTANCE is a file or SUITE/CASE; give it the flags that it was solved with. PLAN is a .json, .csv,
    .xlsx or .sol file as `solve --out` writes them, or a TSPLIB .tour. Exits with 1 if it is not valid.
    """
    import json

    from runner.solving.checking import check_file

    checked = check_file(read(), solution_file)
    print_notes(checked.notes)
    if as_json:
        click.echo(json.dumps(checked.report(settings(checked.instance))))
    else:
        print_lines([*described(checked.instance), *checked.lines()])
    if not checked.verdict.ok:
        raise click.exceptions.Exit(EXIT_FAILED)
    if out:
        checked.save(out, instance_files())
