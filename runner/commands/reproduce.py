from pathlib import Path
from typing import Any

import click

from runner.commands.results_options import format_option, print_table, print_warnings
from runner.commands.run import EXIT_SOME_RUNS_FAILED


@click.command("reproduce")
@click.argument("number", metavar="[TABLE]", required=False)
@click.option(
    "--budget",
    type=float,
    metavar="S",
    help="Seconds a run, in place of the thesis's. Not for Table 5.2, whose runs are single splits that "
    "must finish to be compared.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The results folder. [default: results/CAMPAIGN]",
)
@click.option("--no-run", is_flag=True, help="Print what the folder holds: one table for each budget.")
@click.option("--match", multiple=True, metavar="PATTERN", help="Run only these instances; may be repeated.")
@click.option("--address", metavar="ADDR", help="Join a Ray cluster: auto, or its head's HOST:PORT.")
@click.option(
    "--workers", type=click.IntRange(min=1), metavar="N", help="Runs at once. [default: one a core]"
)
@click.option("--retry-failed", is_flag=True, help="Redo the stored runs that have no solution.")
@click.option("--rerun-stale", is_flag=True, help="Redo the stored runs that other solver code made.")
@format_option
@click.option("--digits", type=click.IntRange(0, 15), help="Decimals shown. CSV and JSON always hold all.")
def command(
    number: str | None,
    budget: float | None,
    out: Path | None,
    no_run: bool,
    match: tuple[str, ...],
    format: str,
    digits: int | None,
    **flags: Any,
) -> None:
    """Print a table of the thesis beside our figures.

    It first runs what the folder lacks. TABLE is a number such as 5.3. Without it, the tables are listed
    with their core-hours: at the thesis's budgets many take hours, so see that list or give --budget.
    """
    from runner import run_campaign
    from runner.planning.paths import bundled_campaigns
    from runner.planning.reproduction import cases_of, check_budget, overview
    from runner.planning.sweeps import select
    from warehouse.internal import get_table, printable, side_by_side

    if number is None:
        if budget is not None or out or no_run or match or any(flags.values()):
            raise click.UsageError("These flags need a TABLE. `pdsbench reproduce` alone lists the tables.")
        print_table(overview(), format)
        return
    if no_run and (match or any(flags.values())):
        raise click.UsageError("--no-run takes only --budget, --out, --format and --digits.")
    table = get_table(number)
    check_budget(table, budget)
    campaign, cases = table.experiment.campaign, cases_of(table)
    folder, failed = out or Path("results", campaign), 0
    if not no_run:
        chosen = [case.full_name for case in select(cases, match, f"instance of Table {number}")]
        failed = run_campaign(
            bundled_campaigns()[campaign],
            folder,
            budget=budget,
            match=chosen,
            variants=table.variants,
            **flags,
        ).failed
        budget = budget or table.experiment.seconds

    instances = [case.full_name for case in cases]
    answer, warnings = side_by_side(table, folder, instances, seconds=budget, digits=digits)
    print_table(answer, format)
    if format in ("csv", "json") and answer.layout:
        click.echo("\n".join(map(printable, answer.layout.notes)), err=True)
    print_warnings(warnings)
    if failed:
        click.echo(
            "Some runs have no solution. `pdsbench table DIR failures` says why, "
            "and --retry-failed redoes them.",
            err=True,
        )
        raise click.exceptions.Exit(EXIT_SOME_RUNS_FAILED)
