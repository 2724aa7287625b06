import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from instance_gen import Instance, generate, read_instance, write_instance
from instance_gen.json_format import from_json, to_json
from support.files import INPUTS, read, refusal

TIMES = st.floats(0, 1e30)
VALUES = st.text() | st.integers() | st.booleans() | st.floats(allow_nan=False, allow_infinity=False)
KEYS = st.text(max_size=4) | st.sampled_from(["drone_speed", "truck_speed", "truck_metric"])


@st.composite
def instances(draw):
    nodes = draw(st.integers(2, 5))
    return Instance(
        draw(arrays(float, (nodes, nodes), elements=TIMES)),
        draw(arrays(float, nodes, elements=TIMES)),
        draw(arrays(bool, nodes)),
        trucks=draw(st.integers(1, 9)),
        drones=draw(st.integers(0, 9)),
        ids=draw(
            st.lists(st.integers() | st.text(min_size=1), min_size=nodes, max_size=nodes, unique_by=str)
        ),
        coordinates=draw(st.none() | arrays(float, (nodes, 2), elements=st.floats(-90, 90))),
        geographic=draw(st.booleans()),
        name=draw(st.text()),
        attributes=draw(st.dictionaries(KEYS, VALUES, max_size=3)),
    )


def everything(instance):
    arrays = (instance.truck_times, instance.drone_times, instance.eligible, instance.coordinates)
    plain = (instance.trucks, instance.drones, instance.ids, instance.name, instance.geographic)
    return [None if a is None else a.tolist() for a in arrays], plain, repr(instance.attributes)


@given(instances(), st.booleans())
def test_writing_then_reading_loses_nothing(instance, explicit):
    again = from_json(to_json(instance, explicit=explicit))
    assert everything(again) == everything(instance)
    assert again.content_hash == instance.content_hash


@given(
    st.integers(0, 99), st.floats(0.01, 99), st.floats(0.01, 99), st.sampled_from(["manhattan", "euclidean"])
)
def test_times_that_follow_from_coordinates_are_left_out_and_come_back(seed, truck, drone, metric):
    instance = generate(customers=6, seed=seed, truck_speed=truck, drone_speed=drone, truck_metric=metric)
    text = to_json(instance)
    assert "_times" not in text
    assert everything(from_json(text)) == everything(instance)


@pytest.mark.parametrize("path", sorted(INPUTS.glob("[cdfklpr]*")), ids=lambda path: path.name)
def test_each_kind_of_file_survives_a_trip_through_a_json_file(path, tmp_path):
    instance = read_instance(path, drone_speed=3, truck_speed=7, drones=2)
    write_instance(instance, tmp_path / "copy.dat")
    assert everything(read_instance(tmp_path / "copy.dat"))[:2] == everything(instance)[:2]


@pytest.mark.parametrize("explicit", [False, True])
def test_a_speed_flag_replaces_the_files_speed_and_does_not_multiply_it(tmp_path, explicit):
    text = to_json(generate(customers=5, drone_speed=2), explicit=explicit)
    for speed in (2, 3):
        expected = generate(customers=5, drone_speed=speed).drone_times
        assert read(tmp_path, text, drone_speed=speed).drone_times == pytest.approx(expected)


def test_coordinates_alone_are_an_instance(tmp_path):
    instance = read(tmp_path, '{"coordinates": [[0, 0], [3, 4]]}')
    assert (instance.truck_times[0, 1], instance.drone_times[1], instance.eligible[1]) == (7, 10, True)
    assert np.array_equal(instance.ids, [0, 1])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"drone": 2}, "Did you mean 'drones'"),
        ({"version": 3}, "upgrade"),
        ({"version": 1, "drone_shift": 9}, 'write "version": 2'),
        ({"latest": [None, "9"]}, 'latest[1] is "9"'),
        ({"service": [0, 1], "truck_service": 2}, "not both"),
        ({"truck_capacity": 2}, "needs the customers' weights"),
        ({"trucks": True}, "trucks cannot be True"),
        ({"trucks": [[1]]}, "looks like a solution"),
        ({"eligible": [0, 1]}, "true or false"),
        ({"ids": ["a"]}, "1 entries for 2 nodes"),
        ({"coordinates": [[0, 0], [1, "2"]]}, 'coordinates[1][1] is "2"'),
        ({"coordinates": [[0, 0], [1, 2, 3]]}, "coordinates[1] must be a list of 2"),
        ({"truck_times": [[0, float("nan")], [1, 0]]}, "truck_times[0][1] is nan"),
        ({"truck_times": [[0, -1], [1, 0]]}, "from 0 to 1 is -1"),
        ({"drone_times": [0, 10**400]}, "drone_times"),
        ({"truck_metric": "euclid"}, "Did you mean 'euclidean'"),
    ],
)
def test_a_faulty_document_is_refused_with_the_key(tmp_path, changes, cause):
    assert cause in refusal(tmp_path, json.dumps({"coordinates": [[0, 0], [3, 4]], **changes}))


def test_broken_json_is_refused(tmp_path):
    assert "line 2" in refusal(tmp_path, '{"coordinates":\n [[0, 0] [3, 4]]}')
    assert "appears twice" in refusal(tmp_path, '{"drones": 1, "drones": 2}')
    assert "nested too deeply" in refusal(tmp_path, '{"a":' + "[" * 200_000)
