import gc
from typing import Any

import click

from runner.commands.results_options import Opener, format_option, print_table, print_warnings, reads_results


@click.command("table")
@reads_results
@click.argument("name")
@format_option
@click.option(
    "--show", metavar="LIST", help="gap, sensitivity, drones: the values to show, such as mean or best,worst."
)
@click.option(
    "--target-gap", type=click.FloatRange(min=0), metavar="PCT", help="runtime: the target. [default: 1]"
)
@click.option("--per-instance", is_flag=True, default=None, help="runtime: a row for each instance.")
@click.option("--by", metavar="NAME", help="sensitivity: the instance attribute or parameter that varies.")
@click.option("--digits", type=click.IntRange(0, 15), help="Decimals shown. CSV and JSON always hold all.")
@click.option("--show-sql", is_flag=True, help="Print the table's query, ready for `pdsbench sql`.")
def command(
    open_results: Opener,
    name: str,
    format: str,
    show: str | None,
    digits: int | None,
    show_sql: bool,
    **flags: Any,
) -> None:
    """Print a table of results.

    \b
    NAME is one of:
      gap          instances by variants: best, mean and spread over seeds
      summary      by variant: mean gap, bests matched, new bests, failures
      runtime      time to best, time to a target gap, share that reach it
      sensitivity  the effect of one instance attribute or parameter (--by)
      drones       what each drone saves, and where trucks alone cannot do the day
      counters     the solvers' own counters
      exact        bounds, nodes and cuts of exact solvers
      best         the best run of each instance
      failures     why runs failed
      progress     runs done and missing
      machines     where the runs were made
    """
    from warehouse.internal import definition

    options = {flag: value for flag, value in flags.items() if value is not None}
    query, _ = definition(name, **options)
    if show_sql:
        click.echo(query)
        return
    # Collecting garbage among a large table's cells, none of which is garbage, takes as long as making them.
    gc.disable()
    click.get_current_context().call_on_close(gc.enable)
    with open_results() as results:
        shown = show.replace(",", " ").split() if show else ()
        print_table(results.table(name, show=shown, digits=digits, **options), format)
        print_warnings(results.warnings())
