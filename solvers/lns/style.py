"""The settings of the search, by the kind of instance. Temperatures and costs are in typical edges."""

from typing import NamedTuple

from solvers.lns.day import Day
from solvers.lns.workspace import Reach

TINY, LARGE, LARGE_FOR_ONE_TRUCK = 30, 700, 2000  # customers
PACKED = 20  # customers that fit into a truck


class Style(NamedTuple):
    priced: bool
    from_tour: bool  # whether a plan starts as a tour of all customers, or by insertion
    large: bool = False
    steps_per_second: float = 350_000  # only for planning; the clock has the last word
    reach: Reach = Reach(strings=3, longest=14, flights=4, far_strings=0.2, neighbours=8)
    span: int = 2**31  # as in `Stretch`
    kicks: float = 0.5  # of Lin-Kernighan, for each customer of a tour
    hot: tuple[float, float] = (0.4, 1.6)
    long_hot: float = 0.6  # of a run that has the whole budget
    cold: float = 0.02
    lateness: float = 0.2
    drone_early: float = 0.25
    breaking: float = 0.2
    broken_share: float = 0.3
    building_width: float = 0.0
    depth: float = 1  # steps for each customer of a founder's run, for each member
    shortest_run: float = 30  # of a founder, in steps for each customer
    widths: tuple[float, ...] = ()  # by which the makespan is rounded off, in each stage of breeding
    founding_share: float = 0.25
    customers_per_member: float = 40
    child_steps: int = 400
    child_steps_per_customer: int = 20
    child_hot: float = 0.1
    tries: int = 10  # crossings for each child, of which the most promising is annealed


def style_of(day: Day) -> Style:
    rules, customers = day.rules, len(day.times) - 1
    priced, timed = bool(rules and rules.money), bool(rules and rules.timed)
    style = Style(priced, not (priced or timed), kicks=0.5 / day.trucks, depth=10 if day.trucks > 1 else 1)
    if rules:
        style = style._replace(
            steps_per_second=150_000 if timed else 250_000,
            reach=style.reach._replace(neighbours=16 if timed else 12),
            kicks=0.0 if timed or not rules.by_time else style.kicks,
            building_width=0.0 if priced else 10.0,
            drone_early=0.0 if priced and timed else style.drone_early,
            tries=1,  # Their promise is judged without the rules.
        )
        if not timed and rules.fleet[0]["capacity"] < PACKED * rules.visits[0]["weight"][1:].mean():
            # Children of tightly packed plans are seldom within capacity, so a long run pays sooner.
            style = style._replace(customers_per_member=6, long_hot=1.5, cold=0.03, broken_share=0.5)
    if customers > LARGE:
        style = style._replace(span=24, reach=style.reach._replace(far_strings=0.05))
    if not rules and customers > (LARGE if day.trucks > 1 else LARGE_FOR_ONE_TRUCK):
        style = style._replace(large=True, tries=20)
        style = style._replace(child_steps=50, child_steps_per_customer=5, child_hot=0.05)
    return style


def styles_in_turn(day: Day) -> list[Style]:
    """For each round of founding and breeding."""
    style = style_of(day)
    if day.rules or day.trucks > 1 or len(day.times) - 1 <= TINY:
        return [style]
    # Crossing mends one tour so well that many rough founders and quick children do best. They can miss a
    # plan that is best only because it fills the drones exactly, which the other rounds find.
    rough = style._replace(shortest_run=4, depth=0.03, kicks=0.1, customers_per_member=100)
    quick = rough._replace(tries=30, child_steps=80, child_steps_per_customer=5, child_hot=0.08)
    return [quick._replace(widths=(15.0, 5.0, 1.5)), style]
