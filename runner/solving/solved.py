"""What `solve` found: as a report, as a complaint and as files."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from instance_gen import best_known
from runner.solving.plan_files import write_plan
from solvers import Result
from solvers.internal import Run


class Solved(NamedTuple):
    run: Run
    seed: int
    result: Result
    out: Sequence[Path]
    plot: Path | None

    def report(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """What --json prints. Programs read these keys, so none may go or change its meaning."""
        run, result, instance = self.run, self.result, self.run.instance
        best, value = best_known(instance), result.value
        return {
            "status": result.status,
            "objective": result.objective,
            "value": value,
            "makespan": result.makespan,
            "lower_bound": result.lower_bound,
            **(result.solution.to_ids(instance) if result.solution else {"trucks": None, "drones": None}),
            "unplaced": [instance.ids[node] for node in result.unplaced],
            "wall_seconds": result.wall_seconds,
            "iterations": result.iterations,
            "time_to_best": result.time_to_best,
            "best_known": best and best.value,
            "best_known_source": best and best.source,
            "gap_pct": 100 * (value / best.value - 1) if best and value is not None else None,
            "interrupted": result.interrupted,
            "error": result.error,
            "counters": dict(result.counters),
            "instance": instance.name,
            "instance_hash": instance.content_hash,
            "settings": settings,
            "notes": (*instance.notes, *run.notes),
            "solver": run.solver.name,
            "params": run.params.model_dump(mode="json"),
            "seed": self.seed,
            "budget_seconds": run.budget.seconds,
            "budget_iterations": run.budget.iterations,
            "workers": run.workers,
        }

    def save(self, report: Mapping[str, Any]) -> None:
        """Without a plan nothing is written, and older files stay as they are."""
        instance, solution = self.run.instance, self.result.solution
        if solution is None:
            return
        for path in self.out:
            write_plan(path, instance, solution, report)
        if self.plot:
            from runner.solving.records import instance_record, schedule_of
            from warehouse.internal import plot_solution

            record, schedule = instance_record(instance), schedule_of(instance, solution)
            plot_solution(record, schedule, self.plot, caption=self.run.solver.name, value=self.result.value)

    @property
    def complaint(self) -> str | None:
        """Why there is no plan."""
        if self.result.error is None:
            return None
        opening = "The day cannot be done" if self.result.status == "infeasible" else None
        unwritten = " No file was written." if self.out or self.plot else ""
        return f"{opening or f'{self.run.solver.name} gave no result'}: {self.result.error}.{unwritten}"
