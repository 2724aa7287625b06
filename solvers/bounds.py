"""A cheap lower bound on the makespan, valid for any times."""

from instance_gen import Instance


def lower_bound(instance: Instance) -> float:
    """No solution of `instance` has a smaller makespan. It takes well under a second, once compiled."""
    from solvers.exact.relaxation import relaxation_bound

    return relaxation_bound(instance)
