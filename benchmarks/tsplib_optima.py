"""The readers and `lns` against TSPLIB's published optimal tours (Reinelt, 1991), with no drone.

    pdsbench fetch tsplib && python benchmarks/tsplib_optima.py

Exits with 1 if a tour is shorter than its optimum, which means a misread, or if a small one misses it.
"""

import sys

from instance_gen import read_instance
from instance_gen.suites.files import data_folder
from solvers import solve

SECONDS = 5
SMALL_NODES = 130
OPTIMA = {
    "att48.tsp": 10628,
    "bayg29.tsp": 1610,
    "bays29.tsp": 2020,
    "berlin52.tsp": 7542,
    "br17.atsp": 39,
    "burma14.tsp": 3323,
    "dsj1000.tsp": 18660188,
    "eil101.tsp": 629,
    "ftv33.atsp": 1286,
    "gr120.tsp": 6942,
    "gr17.tsp": 2085,
    "gr229.tsp": 134602,
    "pr152.tsp": 73682,
    "pr2392.tsp": 378032,
    "si175.tsp": 21407,
    "ulysses16.tsp": 6859,
}


def main() -> int:
    faults = 0
    for name, optimum in OPTIMA.items():
        instance = read_instance(data_folder() / "tsplib" / name, truck_metric="file", drones=0)
        result = solve(instance, budget=SECONDS)
        assert result.makespan is not None, result.error
        gap = 100 * (result.makespan / optimum - 1)
        fault = gap < 0 or (gap > 0 and instance.customers + 1 < SMALL_NODES)
        faults += fault
        note = " FAULT" if fault else ""
        print(f"{name:14}{result.makespan:10.0f}  gap {gap:.3f}%  found at {result.time_to_best:.2f} s{note}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
