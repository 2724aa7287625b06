"""Runs the missing tasks of a campaign on Ray, and hands each result to the writer."""

import math
import sys
import time

from runner.cluster.dispatch import Dispatcher
from runner.cluster.sessions import ray_session
from runner.launching.interrupts import deferred_interrupts
from runner.launching.observations import Observations
from runner.launching.progress import Messages, Meter
from runner.launching.recording import run_record
from runner.planning.plan import Backlog, Tally
from runner.worker.machine import usable_cores
from warehouse.internal import ANSWERED_STATUSES, ResultsWriter

# After Ctrl-C, runs that have finished may still be on their way from the workers.
DRAIN_SECONDS = 0.4


def execute(
    backlog: Backlog,
    tally: Tally,
    writer: ResultsWriter,
    messages: Messages,
    *,
    address: str | None,
    workers: int | None,
) -> int:
    """Returns how many of the runs have no solution."""
    campaign = backlog.campaign
    observations = Observations(messages.say)

    with (
        ray_session(address, min(workers or usable_cores(), tally.to_do)) as session,
        deferred_interrupts() as interrupted,
        Meter(messages, tasks=tally.to_do, work=tally.seconds + tally.untimed) as meter,
    ):
        dispatcher = Dispatcher(
            session,
            iter(backlog),
            tally.to_do,
            campaign.supply,
            most_workers=workers or (usable_cores() if session.private else sys.maxsize),
            say=messages.say,
        )
        stop_at = math.inf
        for batch in dispatcher.results():
            for task, finished, machine in batch:
                run = run_record(campaign, task, finished, machine)
                if interrupted.is_set() and run.status not in ANSWERED_STATUSES:
                    continue  # A batch system sends its signal to the solvers too.
                writer.add(run)
                variant = campaign.variant_of[task.method_key]
                instance = campaign.instance_of[task.instance_hash]
                observations.note(run, variant=variant.name, instance=instance.name)
                if finished.waited_for_compiler:
                    meter.forget_pace()
                meter.count(
                    work=task.budget.seconds or 1,
                    wall_seconds=finished.result.wall_seconds,
                    failed=run.status not in ANSWERED_STATUSES,
                )
            writer.raise_if_failed()
            meter.show()
            if interrupted.is_set():
                stop_at = min(stop_at, time.monotonic() + DRAIN_SECONDS)
            if time.monotonic() > stop_at:
                break
    for warning in (*dispatcher.warnings(), *observations.warnings()):
        messages.say(warning)
    return meter.failed
