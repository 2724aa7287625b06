"""An instance and a solution in the forms that the warehouse stores and draws."""

from typing import Any

from instance_gen import Instance
from solvers import Solution
from solvers.internal import timeline
from warehouse.internal import InstanceRecord, Schedule


def instance_record(instance: Instance, name: str | None = None) -> InstanceRecord:
    rules = instance.rules
    # The arrays stay arrays, which the instances of a sweep share.
    by_node: dict[str, Any] = {
        "eligible": instance.eligible,
        "coordinates": instance.coordinates,
        "earliest": rules.earliest,
        "latest": rules.latest,
    }
    return InstanceRecord(
        name=name or instance.name,
        content_hash=instance.content_hash,
        trucks=instance.trucks,
        drones=instance.drones,
        ids=instance.ids,
        attributes=instance.attributes,
        objective=rules.objective,
        day_start=rules.day_start,
        **by_node,
    )


def schedule_of(instance: Instance, solution: Solution) -> Schedule:
    days = [list(day.visits()) for day in timeline(instance, solution)]
    tours, flights = days[: len(solution.trucks)], days[len(solution.trucks) :]
    schedule = Schedule(
        trucks=[list(tour) for tour in solution.trucks],
        drones=[list(trips) for trips in solution.drones],
        truck_arrivals=[[v.arrival for v in tour] + [v.back or 0.0 for v in tour[-1:]] for tour in tours],
        drone_returns=[[visit.back or 0.0 for visit in trips] for trips in flights],
    )
    if not {"service", "windows"} & set(instance.rules.kinds):
        return schedule
    turnaround = instance.rules.drone_turnaround
    return schedule._replace(
        truck_starts=[[visit.start for visit in tour] for tour in tours],
        truck_ends=[[visit.end for visit in tour] for tour in tours],
        drone_launches=[[visit.departure - turnaround for visit in trips] for trips in flights],
        drone_starts=[[visit.start for visit in trips] for trips in flights],
        drone_ends=[[visit.end for visit in trips] for trips in flights],
    )
