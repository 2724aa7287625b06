"""Fit a plan to an instance whose customers or fleet may have changed since it was made."""

from collections.abc import Callable

from instance_gen import Instance
from solvers.solution import Routes, Solution


def fitted(instance: Instance, plan: Solution) -> Solution:
    """One route for each vehicle, with known customers only, each once, and flown only if eligible.

    The result may leave customers out and break rules. A fleet that has shrunk keeps its longest routes.
    """
    placed: set[int] = set()

    def fit(routes: Routes, fleet: int, may_serve: Callable[[int], bool]) -> list[list[int]]:
        usable = [[n for n in route if 1 <= n <= instance.customers and may_serve(n)] for route in routes]
        longest = sorted(range(len(usable)), key=lambda at: -len(usable[at]))[:fleet]
        kept = []
        for at in sorted(longest):
            kept.append([node for node in dict.fromkeys(usable[at]) if node not in placed])
            placed.update(kept[-1])
        return kept

    trucks = fit(plan.trucks, instance.trucks, lambda _: True)
    drones = fit(plan.drones, instance.drones, lambda node: instance.eligible[node])
    return whole_fleet(instance, Solution(trucks, drones))


def whole_fleet(instance: Instance, solution: Solution) -> Solution:
    """One route for each vehicle, the idle ones last."""
    trucks, drones = ([route for route in routes if route] for routes in (solution.trucks, solution.drones))
    return Solution(
        trucks + [()] * (instance.trucks - len(trucks)), drones + [()] * (instance.drones - len(drones))
    )
