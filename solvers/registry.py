"""The solvers by name."""

from instance_gen import InputError
from instance_gen.internal import nearest, quoted
from solvers.catalogue import CATALOGUE
from solvers.contract import SolverFunction
from solvers.solver import Solver
from solvers.user_function import function_solver, load_function


def solver_names() -> tuple[str, ...]:
    return tuple(CATALOGUE)


def get_solver(name: str) -> Solver:
    if name not in CATALOGUE:
        hint = nearest(name, CATALOGUE) or f" The solvers are {', '.join(CATALOGUE)}."
        raise InputError(f"There is no solver {name!r}.{hint}")
    return CATALOGUE[name]


def as_solver(solver: str | Solver | SolverFunction) -> Solver:
    """One of ours by its name, or a user's own: a function, or `file.py:function`."""
    if isinstance(solver, Solver):
        return solver
    if callable(solver):
        return function_solver(solver)
    if not isinstance(solver, str):
        raise InputError(f"A solver is a name or a function, not {quoted(solver)}.")
    if solver.endswith(".py"):
        raise InputError(f"Name the function too, as in {quoted(f'{solver}:solve')}.")
    if names_a_file(solver):
        return function_solver(load_function(solver), solver)
    return get_solver(solver)


def names_a_file(solver: str) -> bool:
    return solver.rpartition(":")[0].endswith(".py")
