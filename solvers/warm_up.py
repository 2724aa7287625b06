"""Compile or load a solver's kernels before any budget starts."""

import hashlib
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np

from instance_gen import Instance
from solvers.budget import Budget, Clock
from solvers.cache import kernel_folder
from solvers.contract import Parameters, SolverFunction
from solvers.fingerprint import file_stamps, text_hash


def compiled_marker(module: str) -> Path:
    """A file that exists once this node has compiled the kernels of `module`."""
    key = f"{text_hash(module)} {file_stamps(module)} {version('numba')} {sys.version} {platform.node()}"
    return kernel_folder() / f"{hashlib.sha256(key.encode()).hexdigest()[:16]}.compiled"


def rehearse(module: str, function: SolverFunction, params: Parameters, one_truck: bool) -> None:
    """Run the solver briefly on toy instances. One process a node compiles while the others wait."""

    def run() -> None:
        for trucks in (1,) if one_truck else (1, 2):
            function(_toy_instance(trucks), params, Clock(Budget(iterations=3)), 0, lambda *_, **__: None)

    marker = compiled_marker(module)
    if not marker.exists():
        from filelock import FileLock

        marker.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(marker.with_suffix(".lock")):
            if not marker.exists():
                run()
                marker.write_text(str(os.getpid()))
                return
    run()


def _toy_instance(trucks: int) -> Instance:
    nodes = np.arange(10)
    points = np.stack([(nodes * 7 + 5) % 11, (nodes * nodes + 6) % 13], axis=1).astype(np.float64)
    offsets = points[:, None] - points[None]
    round_trips = np.sqrt((offsets[0] ** 2).sum(axis=1))
    return Instance(np.abs(offsets).sum(axis=2), round_trips, nodes % 4 != 0, trucks=trucks, drones=2)
