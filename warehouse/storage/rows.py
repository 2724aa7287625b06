"""Records as stored rows. The rules on what counts as a result are applied here, once for every reader."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from warehouse.records import SOLVED_STATUSES, InstanceRecord, PlannedTask, RunRecord, VariantRecord

Row = dict[str, Any]


def instance_row(instance: InstanceRecord, position: int) -> Row:
    points = instance.coordinates
    return {
        "instance": _text(instance.name),
        "position": position,
        "instance_hash": instance.content_hash,
        "customers": len(instance.ids) - 1,
        "trucks": instance.trucks,
        "drones": instance.drones,
        "best_known": instance.best_known,
        "best_known_source": instance.best_known_source,
        "best_known_optimal": instance.best_known_optimal,
        "known_lower_bound": instance.known_lower_bound,
        "attributes": _json(instance.attributes),
        "ids": [str(node) for node in instance.ids],
        "eligible": [bool(flag) for flag in instance.eligible],
        "x": None if points is None else [float(point[0]) for point in points],
        "y": None if points is None else [float(point[1]) for point in points],
        "definition": _text(instance.definition),
    }


def variant_row(variant: VariantRecord, position: int) -> Row:
    params = _json(variant.params)
    return {
        "variant": _text(variant.name),
        "position": position,
        "variant_hash": hashlib.sha256(f"{_text(variant.solver)}\n{params}".encode()).hexdigest()[:16],
        "solver": _text(variant.solver),
        "params": params,
        "fingerprint": variant.fingerprint,
    }


def task_row(task: PlannedTask) -> Row:
    return {
        "task_id": task.task_id,
        "instance": _text(task.instance),
        "variant": _text(task.variant),
        "seed": task.seed,
        "budget": budget_label(task),
        "budget_seconds": task.budget_seconds,
        "budget_iterations": task.budget_iterations,
        "in_plan": True,
    }


def budget_label(task: PlannedTask) -> str:
    """Runs are pooled only where this is equal."""
    if task.seconds_per_customer is not None:
        return f"{task.seconds_per_customer:.15g} s/customer"
    if task.budget_seconds is not None:
        return f"{task.budget_seconds:.15g} s"
    return f"{task.budget_iterations} iterations"


def run_row(run: RunRecord) -> Row:
    run = _only_what_counts(run)
    schedule = run.schedule
    return {
        "task_id": run.task_id,
        "instance_hash": run.instance_hash,
        "solver": _text(run.solver),
        "params": _json(run.params),
        "seed": run.seed,
        "budget_seconds": run.budget_seconds,
        "budget_iterations": run.budget_iterations,
        "status": run.status,
        "makespan": run.makespan,
        "lower_bound": _finite(run.lower_bound),
        "error": _text(run.error),
        "wall_seconds": run.wall_seconds,
        "cpu_seconds": run.cpu_seconds,
        "time_to_best": run.time_to_best,
        "iterations": run.iterations if run.iterations is not None and abs(run.iterations) < 2**63 else None,
        "peak_memory_mb": run.peak_memory_mb,
        "harmonic_makespan": _harmonic_makespan(run.trace, run.budget_seconds),
        "host": _text(run.host),
        "cpu_model": _text(run.cpu_model),
        "versions": _json(run.versions),
        "fingerprint": run.fingerprint,
        "finished_at": round(run.finished_at * 1e6),
        "counters": [(_text(name), _finite(value)) for name, value in run.counters.items()],
        "trace_seconds": [seconds for seconds, _ in run.trace],
        "trace_makespans": [makespan for _, makespan in run.trace],
        "truck_routes": schedule and schedule.trucks,
        "drone_trips": schedule and schedule.drones,
        "truck_arrivals": schedule and schedule.truck_arrivals,
        "drone_returns": schedule and schedule.drone_returns,
    }


def _only_what_counts(run: RunRecord) -> RunRecord:
    if run.status not in SOLVED_STATUSES or run.makespan is None:
        bound = run.lower_bound if run.status == "timeout" else None
        return replace(run, makespan=None, lower_bound=bound, schedule=None, trace=(), time_to_best=None)
    if not run.trace:
        # A solver that reported nothing on the way is credited with its result when it ended.
        seconds = run.wall_seconds if run.time_to_best is None else run.time_to_best
        if seconds is None:
            return run
        run = replace(run, trace=[(seconds, run.makespan)])
    limit = math.inf if run.budget_seconds is None else _with_grace(run.budget_seconds)
    in_time = [point for point in run.trace if point[0] <= limit]
    if len(in_time) == len(run.trace):
        return run if run.time_to_best is not None else replace(run, time_to_best=in_time[-1][0])
    seconds, makespan = in_time[-1] if in_time else (None, None)
    return replace(
        run,
        status="feasible" if in_time else "timeout",
        makespan=makespan,
        time_to_best=seconds,
        trace=in_time,
        schedule=None,
        error="The last solution came after the budget and does not count.",
    )


def _with_grace(budget_seconds: float) -> float:
    return budget_seconds + max(0.02 * budget_seconds, 0.05)


def _harmonic_makespan(trace: Sequence[tuple[float, float]], budget_seconds: float | None) -> float | None:
    """The harmonic mean over the budget of the best makespan so far, which is infinite before the first.

    The primal integral against any reference r is 1 - r / this, so no table has to walk the traces.
    """
    if budget_seconds is None or not trace or trace[-1][1] <= 0:
        return None
    times = [min(seconds, budget_seconds) for seconds, _ in trace] + [budget_seconds]
    area = sum((times[step + 1] - times[step]) / makespan for step, (_, makespan) in enumerate(trace))
    return budget_seconds / area if area > 0 else math.inf


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _text(text: str | None) -> str | None:
    """File names and solvers' output can hold bytes that are not UTF-8, which Parquet refuses."""
    return text if text is None or text.isascii() else text.encode(errors="backslashreplace").decode()


def _json(values: Mapping[str, Any]) -> str | None:
    return _text(json.dumps(dict(values), sort_keys=True, ensure_ascii=False, default=str))
