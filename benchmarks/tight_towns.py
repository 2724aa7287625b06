"""Short runs of `lns` against long ones, on towns of tight clusters with drones.

    python benchmarks/tight_towns.py

Exits with 1 if a short run ends too far above the best of all runs on its town.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from pdsbench import Instance, solve

SHORT_SECONDS, SHORT_SEEDS, LONG_SECONDS, LONG_SEEDS = 10, 10, 60, 2
WORST_GAP_PCT = 2.0
SIDE, SPREAD, DRONE_SPEED, ELIGIBLE_SHARE = 100.0, 0.7, 2.0, 0.8
# Customers, clusters, trucks and drones.
TOWNS = [(800, 6, 3, 2), (1400, 10, 5, 5), (2000, 25, 8, 4)]


def town(customers: int, clusters: int, trucks: int, drones: int) -> Instance:
    random = np.random.default_rng(customers)
    centres = random.uniform(0, SIDE, (clusters, 2))
    homes = centres[random.integers(clusters, size=customers)] + random.normal(0, SPREAD, (customers, 2))
    points = np.vstack([[SIDE / 2, SIDE / 2], homes])
    eligible = np.append(False, random.random(customers) < ELIGIBLE_SHARE)
    blocks = np.abs(points[:, None] - points).sum(axis=2)
    flights = 2 * np.linalg.norm(points - points[0], axis=1) / DRONE_SPEED
    return Instance(blocks, flights, eligible, trucks=trucks, drones=drones)


def makespan(shape: tuple[int, int, int, int], seconds: float, seed: int) -> float:
    result = solve(town(*shape), budget=seconds, seed=seed)
    assert result.makespan is not None, result.error
    return result.makespan


def main() -> int:
    runs = [(LONG_SECONDS, SHORT_SEEDS + seed) for seed in range(LONG_SEEDS)]
    runs += [(SHORT_SECONDS, seed) for seed in range(SHORT_SEEDS)]
    worst = 0.0
    with ProcessPoolExecutor() as pool:
        for shape in TOWNS:
            jobs = [pool.submit(makespan, shape, *run) for run in runs]
            values = np.array([job.result() for job in jobs])
            long, short = np.split(100 * (values / values.min() - 1), [LONG_SEEDS])
            worst = max(worst, short.max())
            print(
                f"{shape}: best {values.min():.2f}; long runs {long.mean():.2f}% above it; "
                f"short runs {short.mean():.2f}%, and at worst {short.max():.2f}%"
            )
    return int(worst > WORST_GAP_PCT)


if __name__ == "__main__":
    sys.exit(main())
