from collections.abc import Iterator
from typing import Any

import click

from runner.commands.results_options import format_option, print_table

Row = dict[str, Any]


@click.command("list")
@click.argument("what", type=click.Choice(["solvers", "suites", "campaigns"]))
@format_option
def command(what: str, format: str) -> None:
    """List solvers, suites or bundled campaigns."""
    from warehouse import Table

    rows = [*{"solvers": _solvers, "suites": _suites, "campaigns": _campaigns}[what]()]
    print_table(Table([*rows[0]], [tuple(row.values()) for row in rows]), format)


def _solvers() -> Iterator[Row]:
    from solvers.internal import get_solver, solver_names

    for solver in map(get_solver, solver_names()):
        defaults = solver.parse().model_dump(mode="json")
        yield {
            "name": solver.name,
            "trucks": "one" if solver.one_truck else "any",
            "method": solver.summary,
            "parameters": ", ".join(
                f"{key}={'null' if value is None else value}" for key, value in defaults.items()
            ),
        }


def _suites() -> Iterator[Row]:
    from instance_gen.internal import SUITES

    for suite in SUITES.values():
        yield {
            "name": suite.name,
            "cases": len(suite.cases),
            "description": suite.summary,
            "source": suite.citation,
        }


def _campaigns() -> Iterator[Row]:
    from runner.planning.campaign import read_description
    from runner.planning.paths import bundled_campaigns

    for name, path in bundled_campaigns().items():
        yield {"name": name, "description": read_description(path)}
