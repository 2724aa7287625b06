#!/usr/bin/env python3
"""A solver as a program: random_search.py INSTANCE SEED SECONDS.

It uses nothing from pdsbench, so it shows all that a program in any language has to do: read the instance
file, and print each better solution as one line of JSON before the budget ends.
"""

import json
import random
import sys
import time
from itertools import pairwise

# The budget began when this process did, so leave room for the interpreter's start.
START_UP_SECONDS = 0.05


def makespan(instance, trucks, drones):
    times = instance["truck_times"]
    driving = [sum(times[a][b] for a, b in pairwise([0, *tour, 0])) for tour in trucks if tour]
    flying = [sum(instance["drone_times"][node] for node in trips) for trips in drones]
    return max([*driving, *flying], default=0)


def with_one_customer_moved(instance, trucks, drones, rng):
    node = rng.randrange(1, len(instance["ids"]))
    trucks, drones = (
        [[stop for stop in route if stop != node] for route in kind] for kind in (trucks, drones)
    )
    route = rng.choice(trucks + drones if instance["eligible"][node] else trucks)
    route.insert(rng.randint(0, len(route)), node)
    return trucks, drones


def show(instance, trucks, drones):
    ids = instance["ids"]
    routes = {"trucks": trucks, "drones": drones}
    named = {kind: [[ids[node] for node in route] for route in routes[kind]] for kind in routes}
    print(json.dumps(named), flush=True)


def main(path, seed, seconds):
    deadline = time.monotonic() + float(seconds) - START_UP_SECONDS
    rng = random.Random(int(seed))
    with open(path, encoding="utf-8") as file:  # noqa: PTH123
        instance = json.load(file)
    trucks = [list(range(1, len(instance["ids"])))] + [[] for _ in range(instance["trucks"] - 1)]
    current = trucks, [[] for _ in range(instance["drones"])]
    best = makespan(instance, *current)
    show(instance, *current)
    while time.monotonic() < deadline:
        candidate = with_one_customer_moved(instance, *current, rng)
        length = makespan(instance, *candidate)
        if length < best:
            show(instance, *candidate)
        if length <= best:
            current, best = candidate, length


if __name__ == "__main__":
    main(*sys.argv[1:])
