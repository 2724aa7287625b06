"""Service and turnaround times as part of the travel times, for solvers that know nothing of them."""

from dataclasses import replace

import numpy as np

from instance_gen import Instance

# Rules that look only at loads and at when a vehicle is home, which folding leaves as they are.
_UNAFFECTED = {"service", "capacity", "shifts"}


def can_fold(instance: Instance) -> bool:
    return _UNAFFECTED.issuperset(instance.rules.kinds)


def folded(instance: Instance) -> Instance:
    """The instance without service times, in which every vehicle is home at the same time as before.

    Half of a stop's service goes to the way in and half to the way out, so symmetric times stay symmetric.
    """
    rules, truck_times = instance.rules, instance.truck_times
    if rules.truck_service is not None:
        truck_times = np.add.outer(rules.truck_service / 2, rules.truck_service / 2)
        truck_times += instance.truck_times
        np.fill_diagonal(truck_times, 0.0)
    return replace(
        instance,
        truck_times=truck_times,
        drone_times=instance.drone_times + (rules.drone_service + rules.drone_turnaround),
        rules=replace(rules, truck_service=None, drone_service=0.0, drone_turnaround=0.0),
    )
