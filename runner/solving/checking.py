"""Checks a plan file against an instance."""

import math
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from instance_gen import Instance
from instance_gen.internal import read_solution
from runner.solving.plan_files import refuse_unwritable, write_plan
from runner.solving.summary import Line, worth_lines
from solvers import InvalidSolution, Solution, Verdict, check
from solvers.internal import timeline, total_cost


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
    verdict = check(instance, solution, makespan=plan.makespan)
    if verdict.ok and plan.cost is not None:
        cost = total_cost(timeline(instance, solution))
        if not math.isclose(plan.cost, cost, abs_tol=plan.cost_rounding * (1 + 1e-6)):
            if instance.rules.objective == "cost":
                verdict = check(instance, solution, value=plan.cost)
            else:
                notes += (f"The plan states a cost of {plan.cost:.10g}; with these flags it is {cost:.10g}.",)
    return Checked(instance, solution if verdict.ok else None, verdict, notes)
