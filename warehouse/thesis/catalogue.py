"""Every table of the thesis that reports an experiment."""

from functools import partial

from warehouse.errors import ResultsError
from warehouse.thesis import experiments
from warehouse.thesis.experiments import ThesisTable

_SEVEN = ("ip-ip", "ip-lpt", "savings-ip", "savings-lpt", "branch-and-cut", "two-step", "two-step-ms")

_BOUND_GAPS = (
    "gap1 and gap2 are (makespan - bound) / makespan, for the bound at the root and at the end. "
    "branch-and-cut has a stronger model than the thesis and starts from a heuristic's solution."
)
_MURRAY_CHU = "Murray and Chu's figures are as the thesis prints them; their IP ran on a Core i7-860."
_BEST_OF_SEVEN = (
    "A gap is (makespan - best) / best, with the best of the seven methods of Table 4.2. Our figures cover "
    "only the cases that all seven have solved."
)
_SETTING = "Unless it varies: the depot at the centre, 80% eligible, one drone of speed 2."
_TWINS = "CMT1 and E-n51-k5 are one instance, as are CMT3 and E-n101-k8, so each pair shares our runs."
_SECONDS = "Seconds are totals over the run."
_PRUNING = "We prune by stronger bounds than the thesis, so the counts of labels and splits differ."

_exact = partial(ThesisTable, experiment=experiments.EXACT, query="branch_and_cut")
_two_step = partial(ThesisTable, experiment=experiments.TWO_STEP, query="makespans", notes=(_SETTING,))
_small = partial(
    ThesisTable,
    experiment=experiments.TWO_STEP_SMALL,
    query="multi_start",
    notes=(_BEST_OF_SEVEN,),
    also_needs=_SEVEN,
)
_hybrid = partial(ThesisTable, experiment=experiments.HYBRID, notes=(_TWINS,))

_TABLES = (
    ThesisTable(
        "3.2",
        "exact solvers on 10 and 20 customers",
        experiments.EXACT_SMALL,
        "proofs",
        notes=("Times include the runs that the budget stopped.", _MURRAY_CHU),
        digits=4,
    ),
    _exact("3.3", "branch-and-cut by depot", notes=(_BOUND_GAPS, _SETTING)),
    _exact("3.4", "branch-and-cut by % eligible", notes=(_BOUND_GAPS, _SETTING)),
    _exact(
        "3.5",
        "branch-and-cut by number of drones",
        notes=(
            _BOUND_GAPS,
            _SETTING,
            "For berlin52 with 2 drones, 5290.91 is not optimal: 5290.65 is feasible.",
        ),
    ),
    _exact(
        "3.6",
        "branch-and-cut by drone speed",
        notes=(
            _BOUND_GAPS,
            _SETTING,
            "The time of gr120 at speed 1 is left out: it is misprinted as 0419.90.",
        ),
    ),
    _exact(
        "3.7",
        "exact solvers with several trucks",
        experiment=experiments.EXACT_FLEET,
        notes=(_BOUND_GAPS, "branch-and-price is not in the thesis, which proposes it.", _TWINS),
    ),
    _small(
        "4.2",
        "seven methods on 10 and 20 customers",
        query="methods",
        notes=(_BEST_OF_SEVEN, "stopped counts the runs that used the whole budget.", _MURRAY_CHU),
        digits=4,
    ),
    _small(
        "4.3",
        "multi-start two-step on 10 customers",
        notes=(
            _BEST_OF_SEVEN,
            "The published 105.09 and 91.90 cannot be reached: the optima average 113.20 and 113.05.",
        ),
    ),
    _small("4.4", "multi-start two-step on 20 customers"),
    _two_step(
        "4.5",
        "two-step by depot",
        across="depot",
        notes=(_SETTING, "CPLEX's 1424 for gr120 is 1417.65 in Tables 3.3 to 3.6 and 4.6 to 4.8."),
    ),
    _two_step("4.6", "two-step by % eligible", across="eligible_pct"),
    _two_step("4.7", "two-step by drone speed", across="drone_speed"),
    _two_step("4.8", "two-step by number of drones", across="drones"),
    ThesisTable(
        "4.9",
        "labels of single-start two-step on gr229",
        experiments.TWO_STEP_LABELS,
        "splits",
        notes=(
            _SETTING,
            "thesis-bounds prunes labels as the thesis does, and two-step by stronger bounds. pruned_pct "
            "also counts the labels that dominance removes, as the published figures do.",
        ),
    ),
    _two_step(
        "4.10",
        "LPT against an even share on gr229",
        query="splits",
        notes=(_SETTING, "The drone gap is (LPT's last landing - even share) / even share, over the splits."),
    ),
    _two_step("4.11", "two-step makespans for 1 to 5 drones", across="drones"),
    ThesisTable(
        "5.2",
        "one split under a label limit",
        experiments.LABEL_LIMIT,
        "label_limit",
        notes=(
            "The error is (limited - unlimited) / unlimited, for the cost of splitting one sequence. Our "
            "sequences are drawn by the same rule as the thesis's, and are not the same.",
        ),
        also_needs=("ms",),
        digits=3,
    ),
    _hybrid("5.3", "hybrid makespans, first 10 cases", query="makespans", across="method"),
    _hybrid("5.4", "hybrid makespans, last 10 cases", query="makespans", across="method", notes=()),
    _hybrid(
        "5.5",
        "% gap to the best of the nine hybrids",
        query="gaps",
        across="method",
        notes=(
            "Each row refers to its own best makespan, so ours needs all nine runs.",
            "Five published gaps contradict Tables 5.3 and 5.4, which give 2.44 for hmb-ll on CMT2, 6.35 and "
            "7.81 for hm-ub on P-n65-k10 and P-n70-k10, and 3.28 and 26.75 for hmb-ub and ms-ub on "
            "X-n115-k10.",
            _TWINS,
        ),
    ),
    _hybrid("5.6", "hybrids with the full split", query="splits", notes=(_SECONDS, _PRUNING, _TWINS)),
    _hybrid("5.7", "hybrids with limited labels", query="splits", notes=(_SECONDS, _TWINS)),
    _hybrid(
        "5.8",
        "hybrids with upper bounds only",
        query="splits",
        notes=(_SECONDS, "The published 168.82 for hm-ub on E-n51-k5 is 168.86 in Table 5.3.", _TWINS),
    ),
)
TABLES = {table.number: table for table in _TABLES}


def get_table(number: str) -> ThesisTable:
    if number not in TABLES:
        raise ResultsError(f"There is no table {number!r} to reproduce. Choose from {', '.join(TABLES)}.")
    return TABLES[number]
