"""A cheap lower bound on a plan's value, valid for any times and any rules."""

import math

from instance_gen import Instance
from solvers.bounding.subsets import MOST_CUSTOMERS, fullest_plan, subset_optimum
from solvers.solution import Solution


def lower_bound(instance: Instance) -> float:
    """No plan for `instance` has a smaller value. Infinite only if no plan keeps the rules.

    Up to 12 customers it is the optimum, and infinite whenever there is no plan.
    """
    if instance.customers <= MOST_CUSTOMERS:
        return subset_optimum(instance)
    from solvers.bounding.relaxation import cheap_bound

    return cheap_bound(instance, math.inf)


def closest_if_infeasible(instance: Instance) -> Solution | None:
    """For a day of up to 12 customers that cannot be done, a plan that serves as many as the rules allow."""
    if instance.customers > MOST_CUSTOMERS or not {"capacity", "windows", "shifts"} & {*instance.rules.kinds}:
        return None
    plan = fullest_plan(instance)
    return plan if sum(map(len, plan.trucks + plan.drones)) < instance.customers else None
