from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from runner.commands.results_options import print_table, selects_names, selects_single_runs

if TYPE_CHECKING:
    from warehouse import Table


@click.command("drop")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@selects_names
@selects_single_runs
@click.option("--stale", is_flag=True, help="Only runs that other solver code made.")
@click.option("--not-in-plan", is_flag=True, help="Only runs that the latest launch did not ask for.")
@click.option("--dry-run", is_flag=True, help="Say what would be dropped, and stop.")
@click.option("--yes", "-y", is_flag=True, help="Do not ask.")
def command(folder: Path, dry_run: bool, yes: bool, **flags: Any) -> None:
    """Remove selected runs from a results folder, for good.

    It says what it will drop, and asks first. The runs must match every flag that is given.
    """
    from warehouse.internal import RunFilter, Selection, counted, drop_runs, selected_runs

    if not any(flags.values()):
        raise click.UsageError("Say which runs to drop, as with --variant NAME or --status failed.")
    wanted = RunFilter(**{name: flags.pop(name) for name in RunFilter._fields})
    if dry_run:
        task_ids, table = selected_runs(folder, Selection(**flags), wanted)
        print_table(table, "text")
        click.echo(f"\nThis would drop {counted(len(task_ids), 'run')}.")
    else:
        dropped = drop_runs(folder, Selection(**flags), wanted, partial(_agrees, yes))
        click.echo(f"Dropped {counted(dropped, 'run')}.")


def _agrees(yes: bool, table: "Table", runs: int) -> bool:
    print_table(table, "text")
    click.echo()
    try:
        return yes or click.confirm(f"Drop {runs:,} for good?", err=True)
    except click.Abort as abort:
        if isinstance(abort.__context__, KeyboardInterrupt):
            raise KeyboardInterrupt from None
        raise click.UsageError("Nothing was dropped: answer y, or add --yes.") from None
