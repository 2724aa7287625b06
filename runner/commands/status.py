import click

from runner.commands.results_options import Opener, format_option, print_table, print_warnings, reads_results


@click.command("status")
@reads_results
@format_option
def command(open_results: Opener, format: str) -> None:
    """Show how far a campaign is, even while it runs."""
    with open_results() as results:
        if format == "text":
            click.echo("\n".join(results.status()) + "\n")
        print_table(results.table("progress"), format)
        print_warnings(results.warnings())
