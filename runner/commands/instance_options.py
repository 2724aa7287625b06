"""The flags that say how an instance is read. Their names are the fields of `InstanceOptions`."""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from runner.planning.downloads import fetch_missing

if TYPE_CHECKING:
    from instance_gen import Instance

Command = Callable[..., None]
Reader = Callable[[], "Instance"]

FLEET_FLAGS = (
    click.option("--trucks", type=int, metavar="K", help="Number of trucks. [default: 1]"),
    click.option("--drones", type=int, metavar="M", help="Number of drones. [default: 1]"),
    click.option(
        "--drone-speed", type=float, metavar="X", help="[default: 1; with latitude and longitude, 60 km/h]"
    ),
    click.option(
        "--truck-speed", type=float, metavar="X", help="[default: 1; with latitude and longitude, 30 km/h]"
    ),
    click.option(
        "--truck-metric",
        type=click.Choice(["manhattan", "euclidean", "file"]),
        help="How far trucks drive; file is the file's own rule or matrix. [default: manhattan]",
    ),
    click.option("--payload", type=float, metavar="W", help="The heaviest parcel that a drone can carry."),
    click.option("--drone-range", type=float, metavar="D", help="The longest round trip, as a distance."),
)
RULE_FLAGS = (
    click.option("--truck-capacity", type=float, metavar="W", help="The most weight that one truck carries."),
    click.option("--truck-service", type=float, metavar="T", help="A truck's time at each stop."),
    click.option("--drone-service", type=float, metavar="T", help="A drone's time at each stop."),
    click.option("--drone-turnaround", type=float, metavar="T", help="Time at the depot before each flight."),
    click.option("--truck-shift", type=float, metavar="T", help="Each truck is home by then."),
    click.option("--drone-shift", type=float, metavar="T", help="Each drone is home by then."),
    click.option(
        "--objective", type=click.Choice(["makespan", "cost"]), help="What is minimised. [default: makespan]"
    ),
    click.option("--truck-cost", type=float, metavar="C", help="For a unit of distance. [default: 1]"),
    click.option("--drone-cost", type=float, metavar="C", help="For a unit of distance. [default: 1]"),
    click.option("--truck-fixed-cost", type=float, metavar="C", help="For each truck that is used."),
    click.option("--drone-fixed-cost", type=float, metavar="C", help="For each drone that is used."),
)
_FILE_FLAGS = (
    click.option(
        "--rules",
        type=click.Choice(["file", "none"]),
        help="Whether the file's windows, service times, capacity, limits and costs count. "
        "[default: none for tables, TSPLIB and VRPLIB; else file]",
    ),
    click.option("--depot", metavar="ID", help="The depot. [default: the file's, else its first node]"),
    click.option("--truck-matrix", type=click.Path(), help="A file of truck times, as from a road router."),
    click.option(
        "--matrix-unit",
        type=click.Choice(["seconds", "minutes", "hours", "km", "metres", "miles"]),
        help="The unit of --truck-matrix; distances need --truck-speed. [default: the file's, else minutes]",
    ),
    click.option(
        "--column",
        multiple=True,
        metavar="ROLE=HEADING",
        callback=lambda _context, _flag, pairs: pairs or None,
        help="Which column of a table or matrix plays a role, as in weight=Kilos. May be repeated.",
    ),
    click.option(
        "--day-start", metavar="HH:MM", help="When vehicles may leave. [default: the depot's earliest]"
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of an xlsx file."),
    click.option("--encoding", metavar="NAME", help="For a file that is neither Unicode nor Windows-1252."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark."),
)
_DRONE_METRICS = {"matrix": "the truck matrix", "listed": "the file's own times"}


def with_flags(flags: Sequence[Callable[[Command], Command]]) -> Callable[[Command], Command]:
    return lambda function: functools.reduce(lambda command, add: add(command), reversed(flags), function)


def reads_instance(function: Command) -> Command:
    """Adds INSTANCE and its flags. The command gets a function that reads it, fetching it if need be."""

    @functools.wraps(function)
    def with_reader(instance: str, **flags: Any) -> None:
        from instance_gen import InstanceOptions

        options = {name: flags.pop(name) for name in InstanceOptions.model_fields}
        function(functools.partial(_read, instance, options), **flags)

    return with_flags((click.argument("instance"), *FLEET_FLAGS, *RULE_FLAGS, *_FILE_FLAGS))(with_reader)


def _read(source: str, options: dict[str, Any]) -> "Instance":
    from instance_gen import InstanceOptions, read_instance
    from instance_gen.internal import find_case

    InstanceOptions.parse(options)  # Before any download.
    if case := find_case(source):
        fetch_missing([case])
    instance = read_instance(source, **options)
    print_notes(instance.notes)
    return instance


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}", err=True)


def settings(instance: "Instance") -> dict[str, Any]:
    """What was used, for JSON output."""
    keys = (
        "truck_metric",
        "truck_speed",
        "drone_metric",
        "drone_speed",
        "payload",
        "drone_range",
        "time_unit",
    )
    return {
        "customers": instance.customers,
        "eligible": int(instance.eligible.sum()),
        "depot": instance.ids[0],
        "trucks": instance.trucks,
        "drones": instance.drones,
        **{key: instance.attributes[key] for key in keys if key in instance.attributes},
        **_rules_used(instance),
    }


def described(instance: "Instance") -> list[tuple[str, str]]:
    """What was used, as labelled lines."""
    used = settings(instance)
    per_hour, length = (" km/h", " km") if instance.geographic else ("", "")
    metric, flight = used["truck_metric"], used["drone_metric"]
    driving = f"{metric} distances, speed {used['truck_speed']:g}{per_hour}"
    if metric == "matrix":
        driving = "times from the matrix" + (
            "" if instance.geographic else f", speed {used['truck_speed']:g}"
        )
    flying = f"{_DRONE_METRICS.get(flight, f'{flight} distances')}, speed {used['drone_speed']:g}{per_hour}"
    flying += f", payload {used['payload']:g}" if "payload" in used else ""
    flying += f", range {used['drone_range']:g}{length}" if "drone_range" in used else ""
    return [
        ("Instance", instance.name),
        ("Customers", f"{instance.customers} ({used['eligible']} drone-eligible); depot: {used['depot']}"),
        ("Trucks", f"{instance.trucks}, {driving}"),
        ("Drones", f"{instance.drones}, round trips from {flying}" if instance.drones else "0"),
        *_rules_in_words(instance),
    ]


def _rules_in_words(instance: "Instance") -> list[tuple[str, str]]:
    rules = _rules_used(instance)
    if windows := rules.pop("windows", None):
        rules = {"customers with a window": windows, **rules}
    if instance.rules.truck_service is not None and "truck_service" not in rules:
        rules["truck service"] = "by stop"
    texts = (
        f"{key.replace('_', ' ')} {value if isinstance(value, str) else f'{value:g}'}"
        for key, value in rules.items()
    )
    return [("Rules", ", ".join(texts))] if rules else []


def _rules_used(instance: "Instance") -> dict[str, Any]:
    """Costs are as the user stated them, and `windows` counts the customers who have one."""
    rules, stops = instance.rules, instance.stops
    service = set(stops.truck_service[1:].tolist())
    times = {"truck_service": service.pop() if len(service) == 1 else 0}
    times |= {key: getattr(rules, key) for key in ("drone_service", "drone_turnaround")}
    limits = {key: getattr(rules, key) for key in ("truck_capacity", "truck_shift", "drone_shift")}
    used: dict[str, Any] = {key: value for key, value in times.items() if value}
    used |= {key: value for key, value in limits.items() if value < math.inf}
    if "windows" in rules.kinds:
        used["windows"] = int(((stops.earliest > 0) | (stops.latest < math.inf)).sum())
    if rules.objective == "cost":
        used["objective"] = "cost"
        used |= {
            key: instance.attributes[key]
            for key in ("truck_cost", "drone_cost")
            if key in instance.attributes
        }
        used |= {
            key: cost for key in ("truck_fixed_cost", "drone_fixed_cost") if (cost := getattr(rules, key))
        }
    return used


def print_lines(lines: Iterable[tuple[str, str]]) -> None:
    from instance_gen.internal import printable

    for label, text in lines:
        click.echo(f"{label:<13}{printable(text)}")
