import click

from runner.commands.results_options import Opener, format_option, print_table, print_warnings, reads_results


@click.command("compare")
@reads_results
@click.option("--baseline", metavar="VARIANT", help="Test each variant against this one, not every pair.")
@click.option("--alpha", type=float, default=0.05, show_default=True, help="The significance level.")
@click.option("--ranks", is_flag=True, help="Print only the table of ranks.")
@format_option
def command(open_results: Opener, baseline: str | None, alpha: float, ranks: bool, format: str) -> None:
    """Test whether one variant is really better.

    Gives a verdict in plain words, Friedman ranks, and Wilcoxon signed-rank tests over instances with
    Holm's correction and bootstrap intervals. CSV and JSON hold the tests, or with --ranks the ranks.
    """
    with open_results() as results:
        comparison = results.compare(baseline=baseline, alpha=alpha)
        print_table(comparison.ranks if ranks else comparison, format)
        print_warnings(results.warnings())
