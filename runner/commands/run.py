from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from runner.commands.results_options import print_table

if TYPE_CHECKING:
    from runner import CampaignSummary

EXIT_SOME_RUNS_FAILED = 1
MOST_GAP_ROWS = 1000


@click.command("run")
@click.argument("campaign")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="The results folder. [default: results/NAME]",
)
@click.option("--address", metavar="ADDR", help="Join a Ray cluster: auto, or its head's HOST:PORT.")
@click.option(
    "--workers", type=click.IntRange(min=1), metavar="N", help="Runs at once. [default: one a core]"
)
@click.option("--budget", type=float, metavar="S", help="Seconds a run, in place of the file's budget.")
@click.option(
    "--seeds", type=click.IntRange(min=1), metavar="N", help="Seeds 0 to N-1, in place of the file's."
)
@click.option("--match", multiple=True, metavar="PATTERN", help="Only these instances; may be repeated.")
@click.option(
    "--variant", "variants", multiple=True, metavar="PATTERN", help="Only these variants; likewise."
)
@click.option("--retry-failed", is_flag=True, help="Redo the stored runs that have no solution.")
@click.option("--rerun-stale", is_flag=True, help="Redo the stored runs that other solver code made.")
@click.option("--accept-stale", is_flag=True, help="Count those runs as the present code's.")
@click.option("--dry-run", is_flag=True, help="Print tasks, core-hours and expected time, and run nothing.")
def command(campaign: str, **flags: Any) -> None:
    """Run a campaign, or what is missing of it.

    CAMPAIGN is a YAML file or the name of a bundled campaign, such as demo.
    """
    from runner import run_campaign

    summary = run_campaign(campaign, **flags)
    if flags["dry_run"]:
        _print_forecast(summary)
        return
    _print_gaps(summary.folder)
    click.echo(f"The results are in {summary.folder}.", err=True)
    if summary.failed:
        click.echo(
            f"{summary.failed:,} of {summary.tasks:,} runs have no solution. "
            "`pdsbench table DIR failures` says why, `pdsbench logs DIR` shows what they printed, "
            "and --retry-failed redoes them.",
            err=True,
        )
        raise click.exceptions.Exit(EXIT_SOME_RUNS_FAILED)


def _print_forecast(summary: "CampaignSummary") -> None:
    from runner.launching.progress import duration
    from warehouse.internal import counted

    stored = summary.tasks - summary.launched
    click.echo(
        f"tasks: {summary.tasks:,} ({summary.launched:,} to do, {stored:,} already in {summary.folder})"
    )
    if summary.core_hours is None or summary.expected_seconds is None:
        click.echo("core-hours and expected time: unknown, since a budget is counted in iterations")
    else:
        click.echo(f"core-hours: {summary.core_hours:,.3f}")
        click.echo(
            f"expected time: {duration(summary.expected_seconds)} on {counted(summary.workers, 'core')}"
        )


def _print_gaps(folder: Path) -> None:
    from warehouse import open_results

    with open_results(folder) as results:
        [(instances,)] = results.sql("SELECT count(*) FROM instances").rows
        print_table(results.table("gap" if instances <= MOST_GAP_ROWS else "summary"), "text")
