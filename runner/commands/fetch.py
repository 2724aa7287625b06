from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from instance_gen.suites.catalogue import Case
    from instance_gen.suites.files import Source


@click.command("fetch")
@click.argument("suites", metavar="[SUITE]...", nargs=-1)
def command(suites: tuple[str, ...]) -> None:
    """Download the published instance files.

    SUITE is one of `pdsbench list suites`, or tsplib; without it, all are fetched. Files go to the folder
    PDSBENCH_DATA, else to the user's cache folder. Those already there are checked, and replaced if damaged.
    """
    from instance_gen.suites.fetching import COLLECTIONS, files_of
    from instance_gen.suites.files import data_folder

    wanted = {name: files_of(name) for name in suites or COLLECTIONS}
    # In one go, since two suites share an archive.
    fetched = _download([source for files in wanted.values() for source in files])
    for name, files in wanted.items():
        click.echo(f"{name}: {len(files)} files, checksums verified")
    click.echo(f"{fetched} downloaded; all are in {data_folder()}")


def fetch_missing(cases: Iterable["Case"]) -> None:
    """Download the suite of any case whose files are not there."""
    from instance_gen.suites.fetching import files_of

    for suite in dict.fromkeys(case.suite for case in cases if not case.is_present()):
        click.echo(f"Fetching the files of {suite}.", err=True)
        _download(files_of(suite))


def _download(files: Sequence["Source"]) -> int:
    """With a bar on a terminal, and a line for each download elsewhere."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    from instance_gen.suites.fetching import fetch

    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), DownloadColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    row, started = bar.add_task("Downloading", total=None), set()

    def show(name: str, done: int, total: int) -> None:
        if name not in started and not console.is_terminal:
            click.echo(f"Downloading {name}", err=True)
        started.add(name)
        bar.update(row, description=name, completed=done, total=total or None)

    with bar:
        return fetch(files, show)
