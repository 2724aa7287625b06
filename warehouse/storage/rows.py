"""Records as stored rows. The rules on what counts as a result are applied here, once for every reader."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from warehouse.records import (
    SOLVED_STATUSES,
    InstanceRecord,
    PlannedTask,
    RunRecord,
    Schedule,
    SharedText,
    VariantRecord,
)

Row = dict[str, Any]
SCHEDULE_COLUMNS = ("truck_routes", "drone_trips", *Schedule._fields[2:])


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
        "objective": instance.objective,
        "earliest": None if instance.earliest is None else list(map(float, instance.earliest)),
        "latest": None if instance.latest is None else list(map(float, instance.latest)),
        "day_start": instance.day_start,
        **_definition(instance.definition),
    }


def _definition(pieces: str | Sequence[str | SharedText] | None) -> Row:
    if pieces is None or isinstance(pieces, str):
        return {"definition": _text(pieces)}
    if all(isinstance(piece, str) for piece in pieces):
        return _definition("".join(map(str, pieces)))
    return {"pieces": [{"text": _text(one)} if isinstance(one, str) else {"key": one.key} for one in pieces]}


def source_rows(variant: VariantRecord) -> list[Row]:
    return [
        file._asdict() | {"key": variant.fingerprint, "path": _text(file.path)} for file in variant.sources
    ]


def variant_hash(variant: VariantRecord) -> str:
    """Of what is asked for, whichever code answers."""
    parts = [
        _text(variant.solver),
        _json(variant.params),
        *[_json(variant.settings)] * bool(variant.settings),
    ]
    return hashlib.sha256("\n".join(map(str, parts)).encode()).hexdigest()[:16]


def variant_row(variant: VariantRecord, position: int) -> Row:
    return {
        "variant": _text(variant.name),
        "position": position,
        "variant_hash": variant_hash(variant),
        "solver": _text(variant.solver),
        "params": _json(variant.params),
        "fingerprint": variant.fingerprint,
        "label": _text(variant.label),
        "settings": _json(variant.settings),
        "lineage": variant.lineage,
        "aliases": sorted(variant.aliases.items()),
        "accepted": sorted(variant.accepted.items()),
        "current_codes": variant.current_codes(),
    }


def variant_record(row: Row) -> VariantRecord:
    """The way back, without the sources."""
    return VariantRecord(
        name=row["variant"],
        solver=row["solver"],
        params=json.loads(row["params"]),
        fingerprint=row["fingerprint"],
        label=row.get("label"),
        settings=json.loads(row.get("settings") or "{}"),
        lineage=row.get("lineage") or "",
        aliases=dict(row.get("aliases") or ()),
        accepted=dict(row.get("accepted") or ()),
    )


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
        "value": run.value,
        "late": run.late,
        "traceback": _text(run.traceback),
        "log": _text(run.log or None),
        "lower_bound": _finite(run.lower_bound),
        "error": _text(run.error),
        "wall_seconds": run.wall_seconds,
        "cpu_seconds": run.cpu_seconds,
        "time_to_best": run.time_to_best,
        "iterations": run.iterations if run.iterations is not None and abs(run.iterations) < 2**63 else None,
        "peak_memory_mb": run.peak_memory_mb,
        "harmonic_makespan": _harmonic_value(run.trace, run.budget_seconds),
        "host": _text(run.host),
        "cpu_model": _text(run.cpu_model),
        "versions": _json(run.versions),
        "fingerprint": run.fingerprint,
        "finished_at": round(run.finished_at * 1e6),
        "counters": [(_text(name), _finite(value)) for name, value in run.counters.items()],
        "trace_seconds": [seconds for seconds, _ in run.trace],
        "trace_makespans": [value for _, value in run.trace],
        **dict(zip(SCHEDULE_COLUMNS, run.schedule or (), strict=False)),
    }


def _only_what_counts(run: RunRecord) -> RunRecord:
    if run.status not in SOLVED_STATUSES or run.makespan is None:
        nothing: Row = dict.fromkeys(("makespan", "value", "schedule", "time_to_best"))
        bound = run.lower_bound if run.status == "timeout" else None
        return replace(run, **nothing, lower_bound=bound, trace=(), late=False)
    value = run.makespan if run.value is None else run.value
    # A solver that reported nothing on the way is credited with its result when it ended.
    seconds = run.time_to_best
    if seconds is None:
        seconds = run.trace[-1][0] if run.trace else run.wall_seconds
    trace = run.trace or ([] if seconds is None else [(seconds, value)])
    return replace(run, value=value, trace=trace, time_to_best=seconds)


def _harmonic_value(trace: Sequence[tuple[float, float]], budget_seconds: float | None) -> float | None:
    """The harmonic mean over the budget of the best value so far, which is infinite before the first.

    The primal integral against any reference r is 1 - r / this, so no table has to walk the traces.
    """
    if budget_seconds is None or not trace or trace[-1][1] <= 0:
        return None
    times = [min(seconds, budget_seconds) for seconds, _ in trace] + [budget_seconds]
    area = sum((times[step + 1] - times[step]) / value for step, (_, value) in enumerate(trace))
    return budget_seconds / area if area > 0 else math.inf


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _text(text: str | None) -> str | None:
    """File names and solvers' output can hold bytes that are not UTF-8, which Parquet refuses."""
    return text if text is None or text.isascii() else text.encode(errors="backslashreplace").decode()


def _json(values: Mapping[str, Any]) -> str | None:
    return _text(json.dumps(dict(values), sort_keys=True, ensure_ascii=False, default=str))
