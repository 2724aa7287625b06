"""What a solver is given and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from pydantic import BaseModel, ConfigDict

from instance_gen import Instance
from solvers.solution import Solution

# A solution is optimal when a valid lower bound lies within this share of its value.
OPTIMALITY_TOLERANCE = 1e-6


class Parameters(BaseModel):
    """Base of every solver's typed parameters. As it stands, it takes none."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    def refusal(self, instance: Instance) -> str | None:
        """Why the solver, with these parameters, cannot take `instance`."""
        return None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What a solver knows at its end, beside the solutions that it reported."""

    iterations: int | None = None
    lower_bound: float | None = None
    counters: Mapping[str, float] = field(default_factory=dict)
    interrupted: bool = False
    infeasible: str | None = None
    """The reason, where it has proven that no plan keeps the rules."""
    closest: Solution | None = None
    """Without a solution: a plan that keeps the rules, and leaves out as few customers as it could."""


class Report(Protocol):
    """Takes each improved solution, with the makespan or the value that the solver believes it has."""

    def __call__(
        self, solution: Solution, makespan: float | None = None, *, value: float | None = None
    ) -> None: ...


# Called with (instance, params, clock, seed, report), and with the keywords in its Solver.options.
SolverFunction = Callable[..., Outcome | None]
