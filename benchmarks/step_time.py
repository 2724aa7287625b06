"""How the time of an `lns` step grows with the number of customers.

    python benchmarks/step_time.py

A run's whole time is counted, its start and Lin-Kernighan too. Exits with 1 if a step slows down too much.
"""

import sys
from statistics import median

from pdsbench import generate, solve

SECONDS, SEEDS = 10, 3
FEW, MANY = 500, 5000
WORST_RATIO = 2.0


def microseconds_a_step(customers: int) -> float:
    instance = generate(customers=customers, trucks=10, drones=10, drone_speed=2)
    results = [solve(instance, budget=SECONDS, seed=seed) for seed in range(SEEDS)]
    return median(1e6 * result.wall_seconds / (result.iterations or 1) for result in results)


def main() -> int:
    few, many = microseconds_a_step(FEW), microseconds_a_step(MANY)
    print(f"{few:.2f} µs a step at {FEW} customers, and {many:.2f} at {MANY}: {many / few:.2f} times as long")
    return int(many / few > WORST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
