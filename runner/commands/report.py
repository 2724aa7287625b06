from pathlib import Path

import click

from runner.commands.results_options import Opener, print_warnings, reads_results


@click.command("report")
@reads_results
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The .html file to write. [default: report.html in the first DIR]",
)
def command(open_results: Opener, out: Path | None) -> None:
    """Write an HTML report that opens offline.

    It holds the verdict, sortable tables, plots, each instance's best solution, the failures, and how the
    campaign was run.
    """
    with open_results() as results:
        out = out or results.folders[0] / "report.html"
        results.report(out)
        click.echo(out)
        print_warnings(results.warnings())
