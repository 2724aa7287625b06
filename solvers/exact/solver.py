"""`branch-and-cut`. An iteration is a node of the tree."""

import math
from functools import cache

import numpy as np

from instance_gen import Instance
from solvers.bounding.relaxation import cheap_bound
from solvers.budget import Budget, Clock
from solvers.contract import Outcome, Parameters, Report
from solvers.exact.incumbent import Incumbent
from solvers.exact.packing import fit
from solvers.exact.parameters import ExactParameters
from solvers.exact.proof import Proof
from solvers.exact.separation import fractional_subtours, integer_subtours
from solvers.kernels.problem import Problem, problem_of
from solvers.lns.solver import lns

START_STEPS_PER_ARC = 40
START_SHARE = 0.15
# Several trucks are seldom proven, so the solution matters more than the last of the bound.
FLEET_START_FACTOR = 3
STEP_SECONDS = 2.5e-6


def branch_and_cut(
    instance: Instance, params: ExactParameters, clock: Clock, seed: int, report: Report
) -> Outcome:
    load_kernels()
    problem = problem_of(instance)
    incumbent, proof = Incumbent(problem, report), Proof()
    try:
        if params.model == "strong":
            lns(instance, Parameters(), _start_clock(problem, clock), seed, incumbent.offer)
        proof.bound = cheap_bound(
            instance, clock.deadline - 0.9 * clock.remaining() if clock.seconds else math.inf
        )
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


def _start_clock(problem: Problem, clock: Clock) -> Clock:
    factor = FLEET_START_FACTOR if problem.trucks > 1 else 1
    steps = factor * START_STEPS_PER_ARC * problem.times.size
    if clock.seconds is None:
        return Clock(Budget(iterations=steps))
    return Clock(Budget(seconds=min(steps * STEP_SECONDS, factor * START_SHARE * clock.seconds)))


@cache
def load_kernels() -> None:
    """A warm-up run may end with a proof before it has met these."""
    ends, ones = np.arange(2, dtype=np.int32), np.ones(2)
    integer_subtours(ends[:1], ends[1:], ones[:1], ones)
    fractional_subtours(ends[:1], ends[1:], ones[:1], ones, 0.1)
    fit(ones, 2, 1.0, 10, math.inf)
