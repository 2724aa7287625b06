import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from instance_gen import Rules, generate, read_instance
from instance_gen.json_format import from_json, from_parts, to_json, to_parts
from support.files import read

# Written by the release that brought the version. Never write it again.
FIXTURES = Path(__file__).parent / "fixtures"
AMOUNT = st.floats(0, 1e6)
BY_NODE = arrays(float, 4, elements=AMOUNT)
SCALARS = "drone_service drone_turnaround truck_shift drone_shift truck_cost drone_cost truck_fixed_cost"


@st.composite
def ruled_instances(draw):
    optional = {
        **dict.fromkeys([*SCALARS.split(), "drone_fixed_cost", "day_start"], AMOUNT),
        "objective": st.just("cost"),
        "truck_service": BY_NODE,
        "earliest": BY_NODE.map(lambda times: times * [0, 1, 0, 1]),
        "latest": BY_NODE.map(lambda times: times + np.array([0, 1e6, -9, math.inf])),
        "truck_distances": arrays(float, (4, 4), elements=AMOUNT),
    }
    values = draw(st.fixed_dictionaries({}, optional=optional))
    if draw(st.booleans()):
        values |= {"weights": draw(BY_NODE), "truck_capacity": draw(AMOUNT | st.just(math.inf))}
    town = generate(customers=3, truck_speed=draw(st.floats(0.1, 99)), drone_speed=draw(st.floats(0.1, 99)))
    return replace(town, rules=Rules(**values))


@given(ruled_instances(), st.booleans())
def test_rules_come_back_bit_for_bit(instance, explicit):
    for again in from_json(to_json(instance, explicit=explicit)), from_parts(*to_parts(instance)):
        assert again.content_hash == instance.content_hash
        assert again.rules.day_start == instance.rules.day_start
        assert np.array_equal(again.stops, instance.stops)


def test_only_an_instance_with_rules_is_version_2_and_it_needs_no_matrix():
    town = generate(customers=3)
    assert json.loads(to_json(town))["version"] == 1
    document = json.loads(to_json(replace(town, rules=Rules(objective="cost", drone_shift=50))))
    assert document["version"] == 2
    assert not {"truck_times", "drone_times", "truck_distances"} & set(document)


def test_parts_share_the_matrix():
    town = generate(customers=3)
    text, matrices = to_parts(town, explicit=True)
    assert "truck_times" not in text
    assert np.shares_memory(from_parts(text, matrices).truck_times, town.truck_times)


@pytest.mark.parametrize("explicit", [False, True])
def test_another_speed_keeps_the_cost_of_a_distance(tmp_path, explicit):
    text = '{"coordinates": [[0, 0], [3, 4]], "truck_speed": 2, "objective": "cost", "truck_cost": 10}'
    written = to_json(read(tmp_path, text), explicit=explicit)
    for options, cost in (({}, 70), ({"truck_speed": 7}, 70), ({"truck_cost": 3}, 21)):
        instance = read(tmp_path, written, **options)
        assert instance.truck_times[0, 1] * instance.rules.truck_cost == pytest.approx(cost)
        assert instance.drone_times[1] * instance.rules.drone_cost == 10


def test_where_only_times_are_known_a_cost_is_for_a_unit_of_time(tmp_path):
    text = '{"truck_times": [[0, 5], [5, 0]], "truck_speed": 30, "objective": "cost", "truck_cost": 2}'
    assert read(tmp_path, text).rules.truck_cost == 2


def test_the_stored_version_2_file_opens_whole():
    instance = read_instance(FIXTURES / "version-2.json")
    rules = instance.rules
    assert rules.kinds == ("service", "capacity", "windows", "shifts", "cost")
    assert np.array_equal(instance.stops, [[0, 2, 7], [0, 30, 0], [math.inf, 90, math.inf], [0, 5, 3]])
    assert (rules.truck_capacity, rules.truck_shift, rules.drone_shift, rules.day_start) == (8, 240, 120, 480)
    assert (rules.truck_cost, rules.drone_cost, rules.truck_fixed_cost) == (1.25, 0.06, 40)
    assert (rules.drone_service, rules.drone_turnaround, rules.truck_distances[2, 0]) == (1, 4, 6.5)
    assert instance.content_hash.startswith("d70244d7c9eec684a34732e7")
    assert not read_instance(FIXTURES / "version-2.json", rules="none").rules.kinds
