from pathlib import Path

import click

from runner.commands.results_options import Opener, print_warnings, reads_results


@click.command("export")
@reads_results
@click.option(
    "--out", required=True, type=click.Path(path_type=Path), metavar="FOLDER", help="Where to write."
)
def command(open_results: Opener, out: Path) -> None:
    """Write instances, best plans and solver sources as files.

    Each instance becomes NAME.json and its best plan NAME.solution.json, which `pdsbench check` accepts.
    The files of each version of your own solvers go under sources/.
    """
    with open_results() as results:
        click.echo("\n".join(results.export(out)))
        print_warnings(results.warnings())
