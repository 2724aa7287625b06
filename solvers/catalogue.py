"""Every solver that ships with pdsbench."""

from instance_gen.internal import RULE_KINDS
from solvers.branch_and_price.parameters import MAX_CUSTOMERS, RULES, PriceParameters
from solvers.exact.parameters import ExactParameters
from solvers.hybrid.parameters import PARAMETERS_OF
from solvers.murray_chu.parameters import MurrayChuParameters
from solvers.solver import Solver
from solvers.two_step.parameters import MultiStartParameters, TwoStepParameters

# The thesis's methods have quadratic steps, which on larger instances would overrun a short budget.
_THESIS_MAX_CUSTOMERS = 3000
_REBUILDS = {
    "hm": "Hybrid metaheuristic of chapter 5",
    "hmb": "Hybrid metaheuristic with best insertion",
    "ms": "Multi-start heuristic of chapter 5",
}
_DECODINGS = {"": "", "-ll": ", with limited labels", "-ub": ", with upper bounds only"}

_SOLVERS = (
    Solver(
        "lns",
        "Ruin and recreate with annealing; the default",
        "solvers.lns.solver:lns",
        rules=RULE_KINDS,
        options=("start", "workers"),
    ),
    Solver(
        "two-step",
        "Two-step heuristic of chapter 4, single start",
        "solvers.two_step.solver:two_step",
        TwoStepParameters,
        one_truck=True,
        max_customers=_THESIS_MAX_CUSTOMERS,
    ),
    Solver(
        "two-step-ms",
        "Two-step heuristic of chapter 4, multi-start",
        "solvers.two_step.solver:two_step_ms",
        MultiStartParameters,
        one_truck=True,
        max_customers=_THESIS_MAX_CUSTOMERS,
    ),
    *(
        Solver(
            name + suffix,
            summary + detail,
            f"solvers.hybrid.solver:{name}",
            PARAMETERS_OF[name + suffix],
            max_customers=_THESIS_MAX_CUSTOMERS,
        )
        for name, summary in _REBUILDS.items()
        for suffix, detail in _DECODINGS.items()
    ),
    Solver(
        "murray-chu",
        "Murray and Chu's heuristic, the baseline of section 4.3.1",
        "solvers.murray_chu.solver:murray_chu",
        MurrayChuParameters,
        one_truck=True,
        max_customers=_THESIS_MAX_CUSTOMERS,
    ),
    Solver(
        "branch-and-cut",
        "Exact method of chapter 3, on SCIP; proves optimality or gives a bound",
        "solvers.exact.solver:branch_and_cut",
        ExactParameters,
        options=("start",),
    ),
    Solver(
        "branch-and-price",
        "Exact method for several trucks, and for capacities, shifts and costs",
        "solvers.branch_and_price.solver:branch_and_price",
        PriceParameters,
        max_customers=MAX_CUSTOMERS,
        rules=RULES,
        options=("start",),
    ),
    Solver(
        "exact",
        "branch-and-cut or branch-and-price, whichever suits the instance",
        "solvers.exact.choosing:exact",
        PriceParameters,
        max_customers=MAX_CUSTOMERS,
        rules=RULES,
        options=("start",),
    ),
)

CATALOGUE = {solver.name: solver for solver in _SOLVERS}
