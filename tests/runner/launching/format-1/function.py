from solvers import Solution


def solve(instance, params, clock, seed, report):
    report(Solution([range(1, instance.customers + 1)]))
