"""Small instances for the solver tests."""

from dataclasses import replace

import numpy as np

from instance_gen import Instance, Rules
from instance_gen.rules import RULE_KINDS

KINDS = ("metric", "grid", "non-metric", "asymmetric")


def random_instance(seed, customers, trucks=1, drones=1, kind="metric", eligible_share=0.75):
    """`grid` has whole coordinates on a small grid, so ties and duplicate points are common."""
    rng = np.random.default_rng(seed)
    nodes = customers + 1
    points = (
        rng.integers(0, 6, (nodes, 2)).astype(float) if kind == "grid" else rng.uniform(0, 100, (nodes, 2))
    )
    offsets = points[:, None] - points[None]
    times = np.abs(offsets).sum(axis=2)
    if kind in ("non-metric", "asymmetric"):
        times = rng.uniform(1, 12, (nodes, nodes)) ** 2
        if kind == "non-metric":
            times = np.triu(times) + np.triu(times).T
        np.fill_diagonal(times, 0)
    round_trips = 2 * np.sqrt((offsets[0] ** 2).sum(axis=1)) / rng.choice([1, 2, 4])
    eligible = rng.random(nodes) < eligible_share
    eligible[0] = False
    return Instance(times, round_trips, eligible, trucks=trucks, drones=drones)


def random_day(seed, customers, rules=None, trucks=None, drones=None, kind=None, scale=1.0):
    """A day with the given kinds of rule. What is not given is drawn, and some days cannot be done.

    `scale` multiplies every time. On a `grid` the rules are whole numbers, so limits are often met exactly.
    """
    rng = np.random.default_rng([seed, customers])
    drawn = [each for each in RULE_KINDS if rng.random() < 0.55] or [rng.choice(RULE_KINDS)]
    fleet, drawn_kind = (int(rng.integers(1, 4)), int(rng.integers(0, 3))), rng.choice(KINDS)
    trucks, drones = fleet[0] if trucks is None else trucks, fleet[1] if drones is None else drones
    kind = kind or drawn_kind
    plain = random_instance(seed, customers, trucks, drones, kind)
    by_kind = _random_rules(rng, plain, np.ceil if kind == "grid" else np.asarray, scale)
    chosen = {
        key: value for each in (drawn if rules is None else rules) for key, value in by_kind[each].items()
    }
    return replace(
        plain,
        truck_times=plain.truck_times * scale,
        drone_times=plain.drone_times * scale,
        rules=Rules(**chosen),
    )


def _random_rules(rng, plain, rounded, scale):
    nodes = plain.customers + 1
    leg = plain.truck_times.mean() + 1
    day = leg * (2 + plain.customers / (plain.trucks + plain.drones / 2))

    def times(low, high, size=None):
        return (rounded(rng.uniform(low, high, size)) * scale)[()]

    weights = rng.integers(1, 10, nodes).astype(float)
    opens, timed = times(0, 0.6 * day, nodes), rng.random(nodes) < 0.6
    timed[0] = False
    return {
        "service": {
            "truck_service": times(0, leg / 4, nodes),
            "drone_service": times(0, leg / 8),
            "drone_turnaround": times(0, leg / 4),
        },
        "capacity": {
            "weights": weights,
            "truck_capacity": np.ceil(weights[1:].sum() / plain.trucks * rng.uniform(0.7, 1.5)),
        },
        "windows": {
            "earliest": np.where(timed, opens, 0),
            "latest": np.where(timed, opens + times(0.15 * day, 0.6 * day, nodes), np.inf),
        },
        "shifts": {"truck_shift": times(0.7 * day, 1.4 * day), "drone_shift": times(0.3 * day, 1.2 * day)},
        "cost": {
            "objective": "cost",
            "truck_cost": rng.choice([1, 1.25]),
            "drone_cost": rng.choice([0, 0.3, 2]),
            "truck_fixed_cost": rng.choice([0, 1]) * times(0, 2 * leg),
            "drone_fixed_cost": rng.choice([0, 1]) * times(0, leg),
            "truck_distances": times(0, 2 * leg, (nodes, nodes)) if rng.random() < 0.25 else None,
        },
    }
