"""What the commands that read results folders have in common."""

import functools
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from warehouse import Results, Table
    from warehouse.internal import Comparison

Opener = Callable[[], "Results"]
Command = Callable[..., None]

format_option = click.option(
    "--format",
    type=click.Choice(["text", "csv", "json", "markdown", "latex"]),
    default="text",
    show_default=True,
)
_NAMES = (
    click.option(
        "--instance", "instances", multiple=True, metavar="NAME", help="Only these; * matches anything."
    ),
    click.option(
        "--variant", "variants", multiple=True, metavar="NAME", help="Only these; * matches anything."
    ),
    click.option(
        "--budget", "budgets", multiple=True, metavar="LABEL", help="Only these: 10, '500 iterations'."
    ),
)
_SELECTION = (
    click.argument("folders", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path)),
    click.option(
        "--reference",
        metavar="best-known|best-found|FILE",
        default="best-known",
        show_default=True,
        help="What gaps refer to. FILE is a CSV file with the columns instance and best_known. "
        "An instance with no best known value always uses the best found.",
    ),
    *_NAMES,
    click.option(
        "--objective", type=click.Choice(["makespan", "cost"]), help="Only the instances that minimise it."
    ),
    click.option("--latest-plan", is_flag=True, help="Leave out runs that only earlier launches asked for."),
)
_SINGLE_RUNS = (
    click.option("--seed", "seeds", type=int, multiple=True, help="Only these."),
    click.option("--status", "statuses", multiple=True, metavar="STATUS", help="Only these, such as failed."),
)


def _with_all(options: Sequence[Callable[[Command], Command]], command: Command) -> Command:
    return functools.reduce(lambda decorated, add: add(decorated), reversed(options), command)


selects_names = functools.partial(_with_all, _NAMES)
selects_single_runs = functools.partial(_with_all, _SINGLE_RUNS)


def reads_results(function: Command) -> Command:
    """Adds DIR... and the flags that select runs. The command gets a function that opens them."""

    @functools.wraps(function)
    def with_opener(folders: tuple[Path, ...], **flags: Any) -> None:
        from warehouse import open_results

        names = ("reference", "instances", "variants", "budgets", "objective", "latest_plan")
        selection = {name: flags.pop(name) for name in names}
        function(functools.partial(open_results, *folders, **selection), **flags)

    return _with_all(_SELECTION, with_opener)


def terminal_width() -> int | None:
    """None off a terminal: a file gets one line a row."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


def print_table(table: "Table | Comparison", format: str) -> None:
    # With color, click would strip what looks like a terminal code from a CSV value.
    click.echo(table.render(format, width=terminal_width()), color=not sys.stdout.isatty())


def print_warnings(warnings: Iterable[str | None]) -> None:
    for warning in filter(None, warnings):
        click.echo(f"Warning: {warning}", err=True)
