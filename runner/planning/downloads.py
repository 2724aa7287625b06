"""Fetches published files, with progress on standard error."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from instance_gen.internal import Case, Source


def fetch_missing(cases: Iterable["Case"]) -> None:
    """Download the suite of any case whose files are not there."""
    from instance_gen.internal import files_of

    for suite in dict.fromkeys(case.suite for case in cases if not case.is_present()):
        click.echo(f"Fetching the files of {suite}.", err=True)
        download(files_of(suite))


def download(files: Sequence["Source"]) -> int:
    """With a bar on a terminal, and a line for each download elsewhere."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    from instance_gen.internal import fetch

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
