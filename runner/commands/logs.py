import click

from runner.commands.results_options import Opener, print_warnings, reads_results, selects_single_runs


@click.command("logs")
@reads_results
@selects_single_runs
def command(open_results: Opener, seeds: tuple[int, ...], statuses: tuple[str, ...]) -> None:
    """Print what runs printed, and their errors and tracebacks."""
    with open_results() as results:
        shown = 0
        for shown, text in enumerate(results.logs(seeds=seeds, statuses=statuses), 1):
            click.echo(text if shown == 1 else f"\n{text}")
        if not shown:
            click.echo("No selected run has a log or an error.", err=True)
        print_warnings([results.unmatched_references])
