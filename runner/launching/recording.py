"""Turns a campaign and its finished runs into the warehouse's records."""

from collections.abc import Mapping
from dataclasses import replace

from runner.planning.campaign import Campaign
from runner.planning.plan import planned_tasks
from runner.worker.machine import Machine
from runner.worker.messages import Finished, Task
from warehouse.internal import CampaignRecord, ResultsWriter, RunRecord


def write_plan(writer: ResultsWriter, campaign: Campaign, details: Mapping[str, str]) -> None:
    writer.write_plan(
        CampaignRecord(name=campaign.name, definition=campaign.text, details=details),
        instances=(
            replace(instance.record, definition=campaign.definitions.pieces(instance.definition))
            for instance in campaign.instances
        ),
        variants=(variant.record for variant in campaign.variants),
        tasks=planned_tasks(campaign),
    )


def run_record(campaign: Campaign, task: Task, finished: Finished, machine: Machine) -> RunRecord:
    variant, result = campaign.variant_of[task.method_key], finished.result
    return RunRecord(
        task_id=task.task_id,
        instance_hash=task.instance_hash,
        solver=variant.record.solver,
        params=variant.record.params,
        seed=task.seed,
        budget_seconds=task.budget.seconds,
        budget_iterations=task.budget.iterations,
        status=result.status,
        makespan=result.makespan,
        value=result.value,
        late=result.late,
        lower_bound=result.lower_bound,
        error=result.error,
        log=finished.log,
        traceback=finished.traceback,
        schedule=finished.schedule,
        trace=result.trace,
        counters=result.counters,
        wall_seconds=result.wall_seconds,
        cpu_seconds=result.cpu_seconds,
        time_to_best=result.time_to_best,
        iterations=result.iterations,
        peak_memory_mb=finished.peak_memory_mb,
        host=machine.host,
        cpu_model=machine.cpu_model,
        versions=machine.versions,
        fingerprint=finished.fingerprint or variant.record.fingerprint,
    )
