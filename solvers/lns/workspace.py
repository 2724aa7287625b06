"""What a step of the search works with, beside the plan."""

from typing import NamedTuple

import numpy as np

from solvers.kernels.rng import Rng
from solvers.lns.journal import CAPACITY, Journal, new_journal
from solvers.lns.plan import Plan, Record

LOOSE = np.dtype(
    [
        ("count", "i8"),
        ("customers", "u4", CAPACITY),
        ("keys", "f8", CAPACITY),  # what they are sorted by
        ("gap_count", "i8"),
        ("gaps", "u4", CAPACITY),  # the customers after which a string was cut out
    ],
    align=True,
)


class Reach(NamedTuple):
    """How much a step takes out, and how far it looks when it puts that back."""

    strings: int
    longest: int
    flights: int
    far_strings: float  # the chance of one more string, anywhere
    neighbours: int  # beside how many driven neighbours a customer is tried


class Workspace(NamedTuple):
    journal: Journal
    loose: Record  # what the last ruin took out
    reach: Reach
    rng: Rng


def new_workspace(plan: Plan, reach: Reach, rng: Rng) -> Workspace:
    return Workspace(new_journal(plan), np.zeros(1, LOOSE)[0], reach, rng)
