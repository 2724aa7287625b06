"""A solver with its name, parameters and limits. Nothing here imports numba or SCIP."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from numbers import Integral
from typing import Any

from pydantic import BaseModel, ValidationError

from instance_gen import InputError, Instance
from instance_gen.internal import nearest, quoted
from solvers.contract import Parameters, SolverFunction
from solvers.fingerprint import fingerprint
from solvers.folding import can_fold, folded
from solvers.solution import Solution
from solvers.warm_up import compiled_marker, rehearse

DEFAULT_SOLVER = "lns"

_RULE_NAMES = {
    "service": "service times",
    "capacity": "truck capacity",
    "windows": "time windows",
    "shifts": "shifts",
    "cost": "cost objective",
}

_warm: set[tuple[str, str, tuple[str, ...]]] = set()


@dataclass(frozen=True)
class Solver:
    """A named solver. `function` is a callable, or `module:name` for one of ours, imported when needed."""

    name: str
    summary: str
    function: SolverFunction | str
    parameters: type[BaseModel] = Parameters
    one_truck: bool = False
    max_customers: int | None = None
    rules: tuple[str, ...] = ()
    """The kinds of rule that it honours itself."""
    options: tuple[str, ...] = ()
    """Which of the keywords `start` and `workers` its function takes."""

    def parse(self, params: Mapping[str, Any] | BaseModel | None = None) -> Any:
        """Validate parameters and fill in the defaults."""
        try:
            return self.parameters.model_validate({} if params is None else params)
        except ValidationError as error:
            raise InputError(self._explain(error.errors()[0])) from None

    def refusal(self, instance: Instance, params: BaseModel) -> str | None:
        """Why this solver cannot take `instance`, or None if it can."""
        if self.one_truck and instance.trucks > 1:
            return f"{self.name} is for one truck, and the instance has {instance.trucks}; use lns or hm."
        if refusal := self._rules_refusal(instance):
            return refusal
        if self.max_customers is not None and instance.customers > self.max_customers:
            advice = "" if self.name == DEFAULT_SOLVER else "; use lns"
            size = f"{self.max_customers:,} customers, and the instance has {instance.customers:,}"
            return f"{self.name} takes at most {size}{advice}."
        return params.refusal(instance) if isinstance(params, Parameters) else None

    def view(self, instance: Instance) -> Instance:
        """What its function is given: no name, and service folded into the times unless it takes service."""
        folds = "service" in instance.rules.kinds and "service" not in self.rules
        return (folded(instance) if folds else instance).anonymous()

    def keywords(self, start: Solution | None, workers: int) -> dict[str, Any]:
        """The options that its function is to get. One that it does not take is refused."""
        if isinstance(workers, bool) or not isinstance(workers, Integral) or workers < 1:
            raise InputError(f"workers must be a whole number from 1, not {quoted(workers)}.")
        keywords: dict[str, Any] = {} if start is None else {"start": start}
        keywords |= {} if workers == 1 else {"workers": int(workers)}
        for option, what in (("start", "go on from a plan"), ("workers", "use several cores")):
            if option in keywords and option not in self.options:
                advice = f"use {DEFAULT_SOLVER}" if self._module else f"give it the keyword argument {option}"
                raise InputError(f"{self.name} cannot {what}; {advice}.")
        return keywords

    @property
    def fingerprint(self) -> str:
        """A hash of this solver's source code; empty for a callable."""
        return fingerprint(self._module) if self._module else ""

    def load(self) -> SolverFunction:
        if not isinstance(self.function, str):
            return self.function
        return getattr(import_module(self._module), self.function.partition(":")[2])

    def is_compiled(self, instance: Instance | None = None) -> bool:
        """False when `warm_up` has to compile, which takes some tens of seconds."""
        return not self._module or compiled_marker(self._module, self._kinds_seen(instance)).exists()

    def warm_up(self, params: BaseModel | None = None, instance: Instance | None = None) -> None:
        """Compile or load the kernels that a run with `params` needs, for the rules of `instance`."""
        params, kinds = self.parse(params), self._kinds_seen(instance)
        key = (self.name, repr(params), kinds)
        if self._module and isinstance(params, Parameters) and key not in _warm:
            rehearse(self._module, self.load(), params, self.one_truck, kinds)
            _warm.add(key)

    def _kinds_seen(self, instance: Instance | None) -> tuple[str, ...]:
        return tuple(kind for kind in instance.rules.kinds if kind in self.rules) if instance else ()

    @property
    def _module(self) -> str:
        return self.function.partition(":")[0] if isinstance(self.function, str) else ""

    def _rules_refusal(self, instance: Instance) -> str | None:
        refused = [kind for kind in instance.rules.kinds if kind not in self.rules]
        if not refused or (refused == ["service"] and can_fold(instance)):
            return None
        # Service times are in the way only beside another rule, so that one is named.
        *others, last = (_RULE_NAMES[kind] for kind in refused if kind != "service" or len(refused) == 1)
        names = f"{', '.join(others)} and {last}" if others else last
        advice = f"use {DEFAULT_SOLVER}" if self._module else "if it does, declare that with takes_rules"
        return f"{self.name} cannot honour the instance's {names}; {advice}."

    def _explain(self, problem: Mapping[str, Any]) -> str:
        key = ".".join(map(str, problem["loc"]))
        if problem["type"] == "extra_forbidden":
            known = self.parameters.model_fields
            hint = nearest(key, known) or f" It takes {', '.join(known) or 'none'}."
            return f"{self.name} has no parameter {key!r}.{hint}"
        return f"{self.name} cannot use {key or 'parameters'} = {problem['input']!r}: {problem['msg']}."
