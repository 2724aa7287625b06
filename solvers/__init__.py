"""How it is solved: solutions, their checker, budgets and the solvers."""

from solvers.bounds import lower_bound
from solvers.budget import Budget, Clock
from solvers.checker import Verdict, check
from solvers.contract import Outcome
from solvers.result import Result
from solvers.solution import InvalidSolution, Solution
from solvers.solving import solve

__all__ = [
    "Budget",
    "Clock",
    "InvalidSolution",
    "Outcome",
    "Result",
    "Solution",
    "Verdict",
    "check",
    "lower_bound",
    "solve",
]
