"""When no plan keeps the rules: one that keeps them by leaving out few customers."""

from typing import cast

import numpy as np

from solvers.lns.plan import Plan, Routes, routes_of
from solvers.lns.search import Search
from solvers.solution import Solution

ATTEMPTS = 40
THINNING = 0.1


def closest(search: Search, plan: Plan) -> Solution:
    """Thin out the routes that break a rule, and put back whoever then fits."""
    trucks, best = search.day.trucks, Routes([], [])
    for attempt in range(ATTEMPTS):
        routes, broken = routes_of(plan, trucks), _broken(search, plan)
        while broken:
            for vehicle in broken:
                route = cast(list[int], (*routes.trucks, *routes.drones)[vehicle])
                for _ in range(1 + int(THINNING * len(route) * (1 + attempt % 4))):
                    route.pop(search.random.randrange(len(route)))
            broken = _broken(search, search.measured(routes))
        search.adopt(routes, strict=True)
        best = max(best, routes_of(search.plan, trucks), key=_served)
        if search.crew.clock.remaining() == 0:
            break
    return Solution(*best)


def _broken(search: Search, plan: Plan) -> list[int]:
    assert search.day.rules
    loads = plan.vehicles
    limits = search.day.rules.fleet[(np.arange(len(loads)) >= search.day.trucks).astype(int)]
    broken = (loads["warp"] > 0) | (loads["time"] > limits["shift"]) | (loads["weight"] > limits["capacity"])
    return np.flatnonzero(broken).tolist()


def _served(routes: Routes) -> int:
    return sum(map(len, (*routes.trucks, *routes.drones)))
