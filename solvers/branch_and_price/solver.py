"""`branch-and-price`. An iteration is a node, of all its trees together."""

import math
from contextlib import suppress
from functools import cache

import numpy as np

from instance_gen import Instance
from solvers.bounding.relaxation import cheap_bound
from solvers.branch_and_price.master import Master
from solvers.branch_and_price.neighbourhoods import Neighbourhoods
from solvers.branch_and_price.parameters import PriceParameters
from solvers.branch_and_price.pricing import EXACT, Pricer
from solvers.branch_and_price.question import Day, Question
from solvers.branch_and_price.targets import Targets
from solvers.budget import Budget, Clock
from solvers.contract import Outcome, Report
from solvers.exact import solver as cut_solver
from solvers.exact.incumbent import Incumbent
from solvers.exact.starting import Heuristic
from solvers.exact.tree import OutOfTime
from solvers.solution import Solution

# Setting up sorts and scans whole matrices, and cannot be stopped.
SETUP_SECONDS_PER_ARC = 1e-6


def branch_and_price(
    instance: Instance,
    params: PriceParameters,
    clock: Clock,
    seed: int,
    report: Report,
    start: Solution | None = None,
) -> Outcome:
    load_kernels()
    incumbent = Incumbent(instance, report)
    heuristic = Heuristic(incumbent, clock, seed)
    targets = Targets(heuristic, params.memory_mb * 1e6)
    interrupted = False
    try:
        heuristic.begin(start)
        bound = cheap_bound(instance, heuristic.bound_deadline())
        targets.bound, targets.infeasible = (0.0, True) if bound == math.inf else (bound, False)
        if not targets.closed and clock.remaining() > SETUP_SECONDS_PER_ARC * instance.truck_times.size:
            with suppress(OutOfTime):
                targets.search()
    except KeyboardInterrupt:
        interrupted = True
    root_bound = targets.bound if targets.root_bound is None else targets.root_bound
    return Outcome(
        iterations=targets.counters["nodes"],
        lower_bound=targets.bound,
        counters={"root_bound": root_bound, **targets.counters},
        interrupted=interrupted,
        infeasible="a complete search shows that no plan keeps the rules" if targets.infeasible else None,
        closest=heuristic.closest,
    )


@cache
def load_kernels() -> None:
    """A warm-up run may end with a proof before it has met these."""
    cut_solver.load_kernels()
    instance = Instance(np.ones((3, 3)), np.ones(3), np.ones(3, np.bool_))
    question = Question(Day(instance), Incumbent(instance, lambda *_, **__: None), 4.0)
    master = Master(question, math.inf)
    pricer = Pricer(question, Neighbourhoods(question.day.times), Clock(Budget(iterations=1)), 1e6)
    pricer.use(question.arcs())
    master.add_routes(pricer.price(master.prices(np.ones(3)), EXACT)[0])
    pricer.useful_arcs(1.0)
    pricer.all_routes(1.0, master.rows.marks(), 100)
