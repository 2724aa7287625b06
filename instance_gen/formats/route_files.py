"""Plans as the literature publishes them: CVRPLIB's .sol, TSPLIB's .tour, and the min-cost set's list."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby

from instance_gen.errors import InputError, LineError, quoted
from instance_gen.formats.plain_numbers import number, whole_number
from instance_gen.formats.plan_file import PlanFile
from instance_gen.formats.text import filled_lines
from instance_gen.instance import Id, Instance

_ROUTE = re.compile(r"^[ \t]*route\s*#?\s*\d+\s*:(.*)", re.I | re.M)
_TIMED_ROUTE = re.compile(r"^[ \t]*([TD])\d+[ \t]+-?\d+\.\d+\b(.*)", re.M)
_TOUR_SECTION = re.compile(r"^[ \t]*TOUR_SECTION\b[ \t]*:?", re.I | re.M)
_COST = re.compile(r"cost\b\s*[:=]?\s*(\S+)", re.I)

Lines = Sequence[tuple[int, str]]


def route_reader(text: str) -> Callable[[str, Instance], PlanFile] | None:
    readers = ((_ROUTE, _read_sol), (_TOUR_SECTION, _read_tour), (_TIMED_ROUTE, _read_min_cost))
    return next((reader for mark, reader in readers if mark.search(text)), None)


def _read_sol(text: str, instance: Instance) -> PlanFile:
    lines, routes = list(filled_lines(text)), []
    for line, content in lines:
        if route := _ROUTE.match(content):
            routes.append(_by_position(route[1], line, instance))
        elif re.match(r"route\b|\d", content, re.I):
            raise LineError(line, "a route is one line such as 'Route #1: 5 3 7'.")
    return _with_cost(PlanFile(routes, []), lines)


def _read_min_cost(text: str, instance: Instance) -> PlanFile:
    """Lines `T0 time 0 5 3 0` and `D0 time 13 26`. Several plans stand between `---`, each under its name."""
    parts = groupby(filled_lines(text), lambda each: each[1].startswith("---"))
    plans = [list(lines) for is_rule, lines in parts if not is_rule]
    name = instance.name.rpartition("/")[2]
    named = [lines for lines in plans if len(plans) == 1 or lines[0][1].removesuffix(".txt") == name]
    if not named:
        raise InputError(f"it holds {len(plans)} plans, and none is for {quoted(name)}.")
    routes: dict[str, list[list[Id]]] = {"T": [], "D": []}
    for line, content in named[0]:
        if route := _TIMED_ROUTE.match(content):
            routes[route[1]].append(_by_position(route[2], line, instance))
    return _with_cost(PlanFile(routes["T"], routes["D"]), named[0])


def _by_position(words: str, line: int, instance: Instance) -> list[Id]:
    """Customers count from 1 after the depot, which may stand as 0 at either end."""
    places = [whole_number(word, line, "a customer") for word in words.split()]
    places = places[places[:1] == [0] : len(places) - (places[-1:] == [0])]
    return [_id_at(place, instance) for place in places]


def _id_at(place: int, instance: Instance) -> Id:
    return instance.ids[place] if 0 <= place <= instance.customers else f"position {place}"


def _with_cost(plan: PlanFile, lines: Lines) -> PlanFile:
    for line, content in lines:
        if stated := _COST.match(content):
            cost = number(stated[1], line, "the cost")
            last_digit = Decimal(stated[1].replace("\N{MINUS SIGN}", "-")).as_tuple().exponent
            return plan._replace(cost=cost, cost_rounding=0.5 * 10.0 ** min(int(last_digit), 30))
    return plan


def _read_tour(text: str, instance: Instance) -> PlanFile:
    """Each tour ends with -1 and is a ring, cut here at the depot. Nodes are ids, or else count from 1."""
    head, body = _TOUR_SECTION.split(text, maxsplit=1)
    body = re.split(r"\bEOF\b", body, maxsplit=1, flags=re.I)[0]
    numbers = [
        whole_number(word, line + head.count("\n"), "a node")
        for line, content in filled_lines(body)
        for word in content.split()
    ]
    known = {str(label): label for label in instance.ids}
    listed = set(numbers) - {-1}
    by_id = str(instance.ids[0]) in map(str, listed) and known.keys() >= set(map(str, listed))
    routes = []
    for is_end, tour in groupby(numbers, lambda node: node == -1):
        if not is_end:
            ring = [known[str(node)] if by_id else _id_at(node - 1, instance) for node in tour]
            routes += _cut_at(instance.ids[0], ring)
    return PlanFile(routes, [])


def _cut_at(depot: Id, ring: list[Id]) -> list[list[Id]]:
    first = ring.index(depot) if depot in ring else 0
    stretches = groupby(ring[first:] + ring[:first], lambda label: label == depot)
    return [list(stretch) for at_depot, stretch in stretches if not at_depot]
