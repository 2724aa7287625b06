"""Fit a plan to an instance whose customers or fleet may have changed since it was made."""

from collections.abc import Callable
from itertools import chain
from pathlib import Path

from instance_gen import Instance
from instance_gen.internal import printable, read_solution
from solvers.checker import check
from solvers.obstacles.unplaced import left_out
from solvers.solution import Routes, Solution
from solvers.wording import customers_text, listed


def read_start(instance: Instance, path: Path) -> tuple[Solution, list[str]]:
    """The plan in a file, fitted by id, and notes on all that did not fit."""
    plan, node_of = read_solution(path, instance), {label: node for node, label in enumerate(instance.ids)}
    by_node = Solution(
        *([[node_of[c] for c in route if c in node_of] for route in routes] for routes in plan[:2])
    )
    start, listed_nodes = fitted(instance, by_node), set(chain(*by_node.trucks, *by_node.drones))
    notes, missing = [], left_out(instance, start)
    if gone := [label for label in chain(*plan.trucks, *plan.drones) if label not in node_of]:
        notes.append(
            f"The start lists ids that the instance does not have, which are dropped: {listed(gone)}."
        )
    if new := [node for node in missing if node not in listed_nodes]:
        notes.append(f"The start lacks {customers_text(instance, new)}, to be added.")
    if ousted := [node for node in missing if node in listed_nodes]:
        moved = customers_text(instance, ousted)
        notes.append(f"The start gives {moved} to vehicles that are gone or may not take them, to be moved.")
    if not missing and (problems := check(instance, start).problems):
        notes.append(f"The start breaks a rule, which is to be mended: {problems[0]}.")
    return start, [*plan.notes, *map(printable, notes)]


def fitted(instance: Instance, plan: Solution) -> Solution:
    """One route for each vehicle, with known customers only, each once, and flown only if eligible.

    The result may leave customers out and break rules. A fleet that has shrunk keeps its longest routes.
    """
    placed: set[int] = set()

    def fit(routes: Routes, fleet: int, may_serve: Callable[[int], bool]) -> list[list[int]]:
        usable = [[n for n in route if 1 <= n <= instance.customers and may_serve(n)] for route in routes]
        longest = sorted(range(len(usable)), key=lambda at: -len(usable[at]))[:fleet]
        kept = []
        for at in sorted(longest):
            kept.append([node for node in dict.fromkeys(usable[at]) if node not in placed])
            placed.update(kept[-1])
        return kept

    trucks = fit(plan.trucks, instance.trucks, lambda _: True)
    drones = fit(plan.drones, instance.drones, lambda node: instance.eligible[node])
    return whole_fleet(instance, Solution(trucks, drones))


def whole_fleet(instance: Instance, solution: Solution) -> Solution:
    """One route for each vehicle, the idle ones last."""
    trucks, drones = ([route for route in routes if route] for routes in (solution.trucks, solution.drones))
    return Solution(
        trucks + [()] * (instance.trucks - len(trucks)), drones + [()] * (instance.drones - len(drones))
    )
