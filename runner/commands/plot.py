from pathlib import Path

import click

from runner.commands.results_options import Opener, print_warnings, reads_results


@click.command("plot")
@reads_results
@click.argument("kind")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="An .svg, .pdf or .png file. [default: KIND.svg]",
)
@click.option("--seed", type=int, help="solution: the best run with this seed.")
def command(open_results: Opener, kind: str, out: Path | None, seed: int | None) -> None:
    """Plot results as SVG, PDF or PNG.

    \b
    KIND is one of:
      convergence  the mean gap as time passes
      profile      the share of instances within a margin of the best variant
      gaps         the distribution of gaps over instances
      solution     the best solution of --instance, as a map and a timeline
    """
    out = out or Path(f"{kind}.svg")
    with open_results() as results:
        results.plot(kind, out, seed=seed)
        click.echo(out)
        print_warnings(results.warnings())
