"""`exact`: whichever exact method suits the instance."""

from instance_gen import Instance
from solvers.branch_and_price.parameters import PriceParameters
from solvers.branch_and_price.solver import branch_and_price
from solvers.budget import Clock
from solvers.contract import Outcome, Report
from solvers.exact.parameters import ExactParameters
from solvers.exact.solver import branch_and_cut
from solvers.folding import folded
from solvers.solution import Solution

# Customers to a truck. With more, pricing seldom gets as far as a bound.
LONG_TOUR = 60


def exact(
    instance: Instance,
    params: PriceParameters,
    clock: Clock,
    seed: int,
    report: Report,
    start: Solution | None = None,
) -> Outcome:
    if not suits_cutting(instance):
        return branch_and_price(instance, params, clock, seed, report, start)
    plain = folded(instance) if instance.rules.kinds else instance
    return branch_and_cut(plain, ExactParameters(), clock, seed, report, start)


def suits_cutting(instance: Instance) -> bool:
    takes = set(instance.rules.kinds) <= {"service"} and ExactParameters().refusal(instance) is None
    return takes and (instance.trucks == 1 or instance.customers > LONG_TOUR * instance.trucks)
