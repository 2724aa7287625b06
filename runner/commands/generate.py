import os
from pathlib import Path
from typing import Any

import click

from runner.commands.instance_options import FLEET_FLAGS, RULE_FLAGS, print_notes, with_flags


@click.command("generate")
@click.argument("recipe", metavar="[RECIPE]", default="random")
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--layout", type=click.Choice(["uniform", "clustered", "mixed"]), help="[default: uniform]")
@click.option("--customers", type=int, metavar="N", help="[default: 50; murray-chu: 10]")
@click.option("--depot", metavar="PLACE", help="centre, corner, edge, midpoint or random. [default: centre]")
@click.option(
    "--eligible-pct", type=int, metavar="P", help="Drone-eligible share. [default: 100; tsplib: 80]"
)
@click.option("--in-range-pct", type=int, metavar="P", help="Share within a drone's reach. [default: 60]")
@click.option("--vehicles", type=int, metavar="N", help="Trucks plus drones. [default: the file's count]")
@click.option("--seed", type=int, metavar="N", help="[default: 0]")
@click.option("--count", type=int, metavar="N", help="So many instances, with consecutive seeds.")
@click.option("--max-weight", type=int, metavar="W", help="Draw whole weights from 1 to W.")
@click.option("--window-width", type=float, metavar="T", help="Draw time windows so wide.")
@click.option("--window-pct", type=int, metavar="P", help="Share of customers with a window. [default: 100]")
@click.option(
    "--horizon", type=float, metavar="T", help="The last middle of a window. [default: 4 longest drives]"
)
@with_flags((*FLEET_FLAGS, *RULE_FLAGS))
@click.option("--out", "-o", metavar="PATH", help="A .json file, or a folder. [default: standard output]")
@click.option("--explicit", is_flag=True, help="Spell out every time, for other programs to read.")
@click.option("--force", is_flag=True, help="Replace files that hold something else.")
def command(out: str | None, explicit: bool, force: bool, **flags: Any) -> None:
    """Make instances, as JSON.

    \b
    RECIPE is one of:
      random        the default; --layout, --customers, --depot, --eligible-pct
      tsplib FILE   the thesis's one-truck recipe; --depot, --eligible-pct
      cvrplib FILE  the thesis's recipe for several trucks; --vehicles
      murray-chu    Murray and Chu's; --customers, --depot, --in-range-pct

    The same flags give the same instance on any machine.
    """
    from instance_gen import InputError, Recipe, generate
    from instance_gen.internal import to_json

    recipe = Recipe.parse({key: value for key, value in flags.items() if value is not None})
    to_folder = out is not None and (
        Path(out).is_dir() or out.endswith(("/", os.sep)) or not Path(out).suffix
    )
    if recipe.count > 1 and not to_folder:
        raise InputError("Several instances need --out FOLDER.")
    for instance in map(generate, recipe.each()):
        print_notes(instance.notes)
        text = to_json(instance, explicit=explicit)
        if out is None:
            click.echo(text, nl=False)
            continue
        path = Path(out, f"{instance.name}.json") if to_folder else Path(out)
        if path.is_file() and not force and path.read_bytes() != text.encode():
            raise InputError(f"{path} exists and holds something else; --force replaces it.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        click.echo(path)
