"""Compile or load a solver's kernels before any budget starts."""

import hashlib
import os
import platform
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from instance_gen import Instance, Rules
from solvers.budget import Budget, Clock
from solvers.cache import kernel_folder
from solvers.contract import Parameters, SolverFunction
from solvers.fingerprint import text_hash

TOY_NODES = 10
# One rule of each kind, loose enough that the toy instances keep their plans.
_TOY_RULES: dict[str, dict[str, Any]] = {
    "service": {"truck_service": np.ones(TOY_NODES), "drone_turnaround": 1.0},
    "capacity": {"weights": np.ones(TOY_NODES), "truck_capacity": 8.0},
    "windows": {"latest": np.full(TOY_NODES, 500.0)},
    "shifts": {"truck_shift": 500.0},
    "cost": {"objective": "cost"},
}


def compiled_marker(module: str, kinds: Sequence[str] = ()) -> Path:
    """A file that exists once this node has compiled the kernels of `module`, for these kinds of rule."""
    key = f"{text_hash(module)} {bool(kinds)} {version('numba')} {sys.version} {platform.node()}"
    return kernel_folder() / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.compiled"


def rehearse(
    module: str, function: SolverFunction, params: Parameters, one_truck: bool, kinds: Sequence[str] = ()
) -> None:
    """Run the solver briefly on toy instances. One process a node compiles while the others wait."""

    def run() -> None:
        for trucks in (1,) if one_truck else (1, 2):
            toy = _toy_instance(trucks, kinds)
            function(toy, params, Clock(Budget(iterations=3)), 0, lambda *_, **__: None)

    marker = compiled_marker(module, kinds)
    if not marker.exists():
        from filelock import FileLock

        marker.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(marker.with_suffix(".lock")):
            if not marker.exists():
                run()
                marker.write_text(str(os.getpid()), encoding="utf-8")
                return
    run()


def _toy_instance(trucks: int, kinds: Sequence[str]) -> Instance:
    nodes = np.arange(TOY_NODES)
    points = np.stack([(nodes * 7 + 5) % 11, (nodes * nodes + 6) % 13], axis=1).astype(np.float64)
    offsets = points[:, None] - points[None]
    round_trips = np.sqrt((offsets[0] ** 2).sum(axis=1))
    rules = Rules(**{name: value for kind in kinds for name, value in _TOY_RULES[kind].items()})
    times = np.abs(offsets).sum(axis=2)
    return Instance(times, round_trips, nodes % 4 != 0, trucks=trucks, drones=2, rules=rules)
