"""The compiled labelling against Algorithm 7 written out plainly."""

import math
from typing import NamedTuple

import pytest

from solvers.hybrid.parameters import HybridParameters, LimitedLabelParameters
from solvers.hybrid.split import Splitter
from solvers.kernels.problem import problem_of
from support.instances import random_instance
from support.sequences import shuffled_customers


class Label(NamedTuple):
    truck: int
    closed: float
    current: float
    drone: float

    def cost(self, home):
        return max(self.closed, self.current + home, self.drone)


def arcs_into(instance, nodes, head):
    flown = 0.0
    for tail in range(head - 1, -1, -1):
        yield tail, flown
        if not instance.eligible[nodes[tail]]:
            return
        flown += instance.drone_times[nodes[tail]] / instance.drones


def shortest_rests(instance, nodes):
    rest = [math.inf] * (len(nodes) - 1) + [0.0]
    for head in range(len(nodes) - 1, 0, -1):
        for tail, flown in arcs_into(instance, nodes, head):
            driven = instance.truck_times[nodes[tail], nodes[head]]
            rest[tail] = min(rest[tail], driven + instance.drones * flown + rest[head])
    return rest


def extensions(instance, label, tail, head, flown):
    times = instance.truck_times
    driven_on = label._replace(current=label.current + times[tail, head], drone=label.drone + flown)
    yield driven_on
    delays = driven_on.current + times[head, 0] > label.cost(times[tail, 0])
    if tail and head and label.truck < instance.trucks and delays:
        closed = max(label.closed, label.current + times[tail, 0])
        yield Label(label.truck + 1, closed, times[0, head], driven_on.drone)


def undominated(labels, home):
    keyed = {(label.truck, label.cost(home), label.current, label.drone): label for label in labels}
    return [
        label
        for key, label in keyed.items()
        if not any(other != key and all(a <= b for a, b in zip(other, key, strict=True)) for other in keyed)
    ]


def plain_split(instance, sequence, bound, limit):
    nodes, trucks, drones = [0, *sequence, 0], instance.trucks, instance.drones
    rest, fronts = shortest_rests(instance, nodes), [[Label(1, 0.0, 0.0, 0.0)]]
    for head in range(1, len(nodes)):
        home = instance.truck_times[nodes[head], 0]
        made = [
            new
            for tail, flown in arcs_into(instance, nodes, head)
            for label in fronts[tail]
            for new in extensions(instance, label, nodes[tail], nodes[head], flown)
            if new.cost(home) < bound
            and (new.current + drones * new.drone + rest[head]) / (trucks - new.truck + 1 + drones) < bound
        ]
        front = sorted(undominated(made, home), key=lambda label: label.closed + label.current + label.drone)
        groups = ([label for label in front if label.truck == truck] for truck in range(1, trucks + 1))
        fronts.append([label for group in groups for label in group[:limit]])
    return min((label.cost(0.0) for label in made), default=bound)


@pytest.mark.parametrize("limit", [1, 3, 10])
def test_the_limited_split_is_the_thesiss(limit):
    below_the_bound = 0
    for seed in range(30):
        instance = random_instance(seed, 18, trucks=2 + seed % 3, drones=1 + seed % 2)
        problem, sequence = problem_of(instance), shuffled_customers(instance, seed)
        bound, _ = Splitter(problem, HybridParameters(), math.inf).split(sequence)
        cost, _ = Splitter(problem, LimitedLabelParameters(label_limit=limit), math.inf).split(sequence)
        assert cost == pytest.approx(plain_split(instance, sequence, bound, limit))
        below_the_bound += cost < bound
    assert below_the_bound
