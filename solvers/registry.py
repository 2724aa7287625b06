"""The solvers by name."""

from instance_gen import InputError
from instance_gen.internal import nearest
from solvers.catalogue import CATALOGUE
from solvers.solver import Solver


def solver_names() -> tuple[str, ...]:
    return tuple(CATALOGUE)


def get_solver(name: str) -> Solver:
    if name not in CATALOGUE:
        raise InputError(f"There is no solver {name!r}.{nearest(name, CATALOGUE)}")
    return CATALOGUE[name]
