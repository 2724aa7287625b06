"""From a draft and the user's options to an instance. Options win over the draft, and that over defaults."""

from typing import Any

import numpy as np

from instance_gen import metrics
from instance_gen.arrays import Flags, Floats
from instance_gen.draft import Draft
from instance_gen.errors import InputError, brief
from instance_gen.instance import Instance, check_coordinates
from instance_gen.limits import check_node_count
from instance_gen.options import InstanceOptions
from instance_gen.rule_building import Pace, rule_attributes, rule_notes, rules_of

PLANE_DEFAULTS: dict[str, Any] = {
    "trucks": 1,
    "drones": 1,
    "truck_speed": 1.0,
    "drone_speed": 1.0,
    "truck_metric": "manhattan",
}
GLOBE_DEFAULTS = PLANE_DEFAULTS | {"truck_speed": 30.0, "drone_speed": 60.0, "truck_metric": "euclidean"}
# A trip of exactly the drone's range stays within it, whatever the rounding.
SLACK = 1 + 1e-12


def defaults(geographic: bool) -> dict[str, Any]:
    return GLOBE_DEFAULTS if geographic else PLANE_DEFAULTS


def build(draft: Draft, options: InstanceOptions) -> Instance:
    check_node_count(len(draft.ids))
    if len(draft.ids) < 2:
        raise InputError("an instance needs a depot and at least one customer.")
    draft = draft.depot_first(options.depot)
    if draft.coordinates is not None:
        check_coordinates(draft.coordinates, draft.ids, geographic=draft.geographic)
    stated = defaults(draft.geographic) | draft.stated.given()
    limits = {key: value for key in ("payload", "drone_range") if (value := getattr(draft, key)) is not None}
    used = stated | limits | options.given()
    rule = _truck_rule(draft, used["truck_metric"])
    flight, lengths = _flight_lengths(draft, rule, stated)
    drone_times = lengths * metrics.time_scale(draft.geographic) / used["drone_speed"]
    if draft.round_trips is not None and used["drone_speed"] == stated["drone_speed"]:
        drone_times = draft.round_trips
    settings = {"truck_metric": rule or "matrix", "drone_metric": flight}
    for key in ("truck_speed", "drone_speed", "payload", "drone_range"):
        settings |= {key: used[key]} if key in used else {}
    rules = rules_of(draft, options, _paces(draft, rule, flight, stated, used))
    in_minutes = draft.geographic or rules.day_start is not None
    return Instance(
        _truck_times(draft, rule, used["truck_speed"], stated["truck_speed"]),
        drone_times,
        _eligible(draft, used, lengths, drone_times),
        trucks=used["trucks"],
        drones=used["drones"],
        ids=tuple(draft.ids),
        coordinates=draft.coordinates,
        geographic=draft.geographic,
        name=draft.name,
        attributes=rule_attributes(draft, options)
        | settings
        | ({"time_unit": "minutes"} if in_minutes else {}),
        notes=(*draft.notes, *_assumptions(draft, options, rule, flight, used), *rule_notes(options, rules)),
        rules=rules,
        columns=draft.columns,
    )


def _paces(
    draft: Draft, rule: str | None, flight: str, stated: dict[str, Any], used: dict[str, Any]
) -> dict[str, Pace | None]:
    """By vehicle, and None for one of which only times are known."""
    truck_timed = rule is None and "truck" in draft.timed
    timed = {"truck": truck_timed, "drone": "drone" in draft.timed or (flight == "matrix" and truck_timed)}
    scale = metrics.time_scale(draft.geographic)
    return {
        vehicle: None if only_times else Pace(*(said[f"{vehicle}_speed"] / scale for said in (stated, used)))
        for vehicle, only_times in timed.items()
    }


def _truck_rule(draft: Draft, metric: str) -> str | None:
    """The rule that gives the trucks' distances, or None for the draft's matrix."""
    if metric != "file":
        if draft.coordinates is None or (draft.matrix is not None and draft.round_trips is not None):
            raise InputError(
                f"it gives times, not points to measure, so the truck metric cannot be {metric}."
            )
        return "great-circle" if draft.geographic and metric == "euclidean" else metric
    if draft.matrix is not None:
        return None
    if draft.rule is None:
        raise InputError(
            "it states no distances of its own, so the truck metric must be manhattan or euclidean."
        )
    if draft.rule not in metrics.rules(draft.geographic):
        known = ", ".join([*metrics.TSPLIB_RULES, "EXPLICIT"])
        raise InputError(f"the distance rule {brief(draft.rule)} is unknown; the known types are {known}.")
    return draft.rule


def _truck_times(draft: Draft, rule: str | None, speed: float, stated_speed: float) -> Floats:
    if rule is None:
        assert draft.matrix is not None
        return draft.matrix if speed == stated_speed else draft.matrix * stated_speed / speed
    assert draft.coordinates is not None
    return metrics.time_matrix(draft.coordinates, rule, draft.geographic, speed)


def _flight_lengths(draft: Draft, rule: str | None, stated: dict[str, Any]) -> tuple[str, Floats]:
    """Where the lengths of the round trips come from, and the lengths."""
    scale = metrics.time_scale(draft.geographic)
    if draft.round_trips is not None:
        return "listed", draft.round_trips * stated["drone_speed"] / scale
    if draft.coordinates is None or (rule is None and draft.display_only):
        assert draft.matrix is not None
        return "matrix", (draft.matrix[0] + draft.matrix[:, 0]) * stated["truck_speed"] / scale
    flight = metrics.flight_rule(rule, draft.geographic)
    return flight, 2 * metrics.from_depot(draft.coordinates, metrics.rules(draft.geographic)[flight])


def _eligible(draft: Draft, used: dict[str, Any], lengths: Floats, times: Floats) -> Flags:
    eligible = np.ones(len(draft.ids), dtype=bool) if draft.eligible is None else draft.eligible.copy()
    if "payload" in used:
        if draft.weights is None:
            raise InputError("a payload limit needs a weight column or demands, and there are none.")
        eligible &= draft.weights <= used["payload"]
    if "drone_range" in used:
        eligible &= lengths <= used["drone_range"] * SLACK
    if draft.endurance is not None:
        eligible &= times <= draft.endurance * SLACK
    return eligible


def _assumptions(
    draft: Draft, options: InstanceOptions, rule: str | None, flight: str, used: dict[str, Any]
) -> list[str]:
    notes = []
    if flight == "matrix" and used["drones"]:
        notes.append(
            "Drone times come from the truck matrix (out and back, divided by the drone speed), "
            "since the file has no coordinates on the matrix's scale."
        )
    if (
        options.truck_metric is None
        and rule == "manhattan"
        and (draft.matrix is not None or draft.rule == "GEO")
    ):
        notes.append("The file's own distances are not used; --truck-metric file uses them.")
    spoken = draft.stated.given() | options.given()
    for vehicle, moves in (("truck", rule is not None), ("drone", used["drones"] > 0)):
        if draft.geographic and moves and f"{vehicle}_speed" not in spoken:
            speed = used[f"{vehicle}_speed"]
            notes.append(f"A {vehicle} speed of {speed:g} km/h is assumed; --{vehicle}-speed sets it.")
    return notes
