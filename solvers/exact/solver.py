"""`branch-and-cut`. An iteration is a node of the tree."""

import math
from functools import cache

import numpy as np

from instance_gen import Instance
from solvers.bounding.relaxation import cheap_bound
from solvers.budget import Clock
from solvers.contract import Outcome, Report
from solvers.exact.incumbent import Incumbent
from solvers.exact.packing import fit
from solvers.exact.parameters import ExactParameters
from solvers.exact.proof import Proof
from solvers.exact.separation import fractional_subtours, integer_subtours
from solvers.exact.starting import Heuristic
from solvers.solution import Solution


def branch_and_cut(
    instance: Instance,
    params: ExactParameters,
    clock: Clock,
    seed: int,
    report: Report,
    start: Solution | None = None,
) -> Outcome:
    load_kernels()
    incumbent, proof = Incumbent(instance, report), Proof()
    heuristic = Heuristic(incumbent, clock, seed)
    try:
        if params.model == "strong":
            heuristic.begin(start)
        proof.bound = cheap_bound(instance, heuristic.bound_deadline())
        prove = proof.with_strong_model if params.model == "strong" else proof.with_thesis_model
        prove(incumbent, clock.deadline, clock.iterations, seed)
    except KeyboardInterrupt:
        proof.interrupted = True
    counters = {
        "root_bound": proof.bound if proof.root_bound is None else proof.root_bound,
        "nodes": proof.nodes,
        "lazy_cuts": proof.lazy_cuts,
        "fractional_cuts": proof.fractional_cuts,
    }
    return Outcome(
        iterations=proof.nodes, lower_bound=proof.bound, counters=counters, interrupted=proof.interrupted
    )


@cache
def load_kernels() -> None:
    """A warm-up run may end with a proof before it has met these."""
    ends, ones = np.arange(2, dtype=np.int32), np.ones(2)
    integer_subtours(ends[:1], ends[1:], ones[:1], ones)
    fractional_subtours(ends[:1], ends[1:], ones[:1], ones, 0.1)
    fit(ones, 2, 1.0, 10, math.inf)
