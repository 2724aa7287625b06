import click

from runner.planning.downloads import download


@click.command("fetch")
@click.argument("suites", metavar="[SUITE]...", nargs=-1)
def command(suites: tuple[str, ...]) -> None:
    """Download the published instance files.

    SUITE is one of `pdsbench list suites`, tsplib or roads; without it, all are fetched. Files go to the
    folder PDSBENCH_DATA, else to the user's cache. Those already there are checked, and replaced if damaged.
    """
    from instance_gen.internal import COLLECTIONS, data_folder, files_of

    wanted = {name: files_of(name) for name in suites or COLLECTIONS}
    # In one go, since two suites share an archive.
    fetched = download([source for files in wanted.values() for source in files])
    for name, files in wanted.items():
        click.echo(f"{name}: {len(files)} files, checksums verified")
    click.echo(f"{fetched} downloaded; all are in {data_folder()}")
