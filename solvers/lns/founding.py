"""First plans for a worker. Making one also sets the worker's scales."""

import numpy as np

from solvers.kernels.jit import Floats, Ints
from solvers.lns.plan import Routes
from solvers.lns.search import Search
from solvers.lns.start import cut_tour, split_tour

REHEARSAL_SIZE = 12


def first_plan(search: Search, start: Routes | None) -> Ints:
    """The quickest, so that there is one to report. Returns the tour that it was cut from."""
    tour = search.nearest_tour(1)
    _take_scales(search, tour)
    search.adopt(start or Routes(cut_tour(search.problem, tour) if search.style.from_tour else [], []))
    if search.customers < REHEARSAL_SIZE:
        _rehearse(search, tour)
    return tour


def split_plan(search: Search, tour: Ints, bias: float) -> Routes:
    """Optimise and split a tour of all customers."""
    search.optimise([tour], search.style.kicks)
    _take_scales(search, tour)
    routes, price = split_tour(search.problem, tour, bias, search.crew.clock.deadline)
    search.tolls = search.tolls._replace(drone=min(2 * price, 1.0))
    return routes


def _rehearse(search: Search, tour: Ints) -> None:
    """Call the kernels that a tiny day may never need, since the warm-up must compile them all."""
    search.optimise([tour[:2].copy()])
    member = search.keep(search.adopt(Routes(cut_tour(search.problem, tour), [])))
    search.cross(member, member, 1, 0.1, 0.0)
    split_tour(search.problem, tour, 1.0, search.crew.clock.deadline)


def _take_scales(search: Search, tour: Ints) -> None:
    search.edge = typical(search.problem.times[np.append(0, tour), np.append(tour, 0)])
    search.everyone = tour.astype(np.uint32)


def typical(legs: Floats) -> float:
    # A few long legs say nothing about the size of a typical change.
    longest = np.sort(legs)[int(0.95 * (len(legs) - 1))]
    return float(np.minimum(legs, longest).mean() or legs.mean() or 1.0)
