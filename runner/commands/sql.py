import codecs
import sys

import click

from runner.commands.results_options import Opener, format_option, print_table, print_warnings, reads_results


@click.command("sql")
@reads_results
@click.argument("query")
@format_option
def command(open_results: Opener, query: str, format: str) -> None:
    """Query results with DuckDB's SQL.

    The views are runs, tasks (with the missing runs), cells (seeds together), instances, variants,
    attributes, parameters, solutions, traces, counters, logs and sources. A QUERY of - is read from
    standard input. No query can change the results or touch a file.

    \b
    pdsbench sql results/demo "SELECT variant, avg(gap_pct) FROM runs GROUP BY ALL"
    """
    if query == "-":
        text = sys.stdin.buffer.read()
        # Windows saves text with a byte-order mark, and PowerShell's > as UTF-16.
        is_utf16 = text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        query = text.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    with open_results() as results:
        print_table(results.sql(query), format)
        print_warnings([results.unmatched_references])
