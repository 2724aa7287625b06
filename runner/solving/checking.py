"""Checks a plan file against an instance."""

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from instance_gen import Instance
from instance_gen.internal import PlanFile, read_solution
from runner.solving.plan_files import refuse_unwritable, write_plan
from runner.solving.summary import Line, worth_lines
from solvers import InvalidSolution, Solution, Verdict, check


class Checked(NamedTuple):
    instance: Instance
    solution: Solution | None
    """None unless the plan is valid."""
    verdict: Verdict
    notes: tuple[str, ...]

    def report(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        verdict = self.verdict
        return {
            "valid": verdict.ok,
            "objective": self.instance.rules.objective,
            "value": verdict.value,
            "makespan": verdict.makespan,
            "problems": verdict.problems,
            "truck_times": verdict.truck_times,
            "drone_times": verdict.drone_times,
            "instance": self.instance.name,
            "settings": settings,
        }

    def lines(self) -> Iterator[Line]:
        yield "Solution", "valid" if self.verdict.ok else "not valid"
        yield from (("Problem", problem) for problem in self.verdict.problems)
        yield from worth_lines(self.instance, self.verdict)

    def save(self, path: Path, inputs: Iterable[str]) -> None:
        assert self.solution is not None
        refuse_unwritable(path, inputs)
        write_plan(path, self.instance, self.solution)


def check_file(instance: Instance, path: Path) -> Checked:
    plan = read_solution(path, instance)
    notes = plan.notes
    if plan.instance_hash not in (None, instance.content_hash):
        notes += ("The solution was made for another instance, or with other flags.",)
    try:
        solution = Solution.from_ids(instance, plan.trucks, plan.drones)
    except InvalidSolution as error:
        return Checked(instance, None, Verdict((str(error),)), notes)
    if plan.cost is not None and instance.rules.objective != "cost":
        notes += ("The cost that the plan states is checked only with --objective cost.",)
    verdict = _with_claims(instance, solution, plan)
    return Checked(instance, solution if verdict.ok else None, verdict, notes)


def _with_claims(instance: Instance, solution: Solution, plan: PlanFile) -> Verdict:
    verdict = check(instance, solution, makespan=plan.makespan)
    if verdict.value is None or plan.cost is None or instance.rules.objective != "cost":
        return verdict
    if math.isclose(plan.cost, verdict.value, abs_tol=plan.cost_rounding * (1 + 1e-6)):
        return verdict
    return check(instance, solution, value=plan.cost)
