"""Small instances for the solver tests."""

import numpy as np

from instance_gen import Instance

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
