import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from instance_gen import InputError, Instance, generate

TIMES = [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


def small(**changes):
    return Instance(**{"truck_times": TIMES, "drone_times": [0, 2, 4], "eligible": [0, 1, 0], **changes})


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf, -1.0, 1e300])
def test_an_unusable_time_is_refused_with_its_place(bad):
    times = np.array(TIMES, dtype=float)
    times[2, 1] = bad
    with pytest.raises(InputError, match="truck time from b to a"):
        small(truck_times=times, ids=("depot", "a", "b"))
    with pytest.raises(InputError, match="drone time of 2"):
        small(drone_times=[0, 1, bad])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"truck_times": [[0, 1], [1, 0]]}, "shape"),
        ({"truck_times": [[0, 1, 2], [1, 0], [2]]}, "array of numbers"),
        ({"eligible": [True]}, "shape"),
        ({"coordinates": [[0, 0], [1, np.nan], [2, 2]]}, "coordinates of 1"),
        ({"ids": (0, 7, "7")}, "7 appears twice"),
        ({"ids": (0, 1)}, "2 ids for 3 nodes"),
        ({"ids": (0, 1.5, 2)}, "whole number or a text"),
        ({"trucks": 0}, "from 1 to"),
        ({"drones": -1}, "from 0 to"),
        ({"drones": 10**9}, "10,000 drones"),
        ({"trucks": 1.5}, "trucks"),
    ],
)
def test_parts_that_do_not_fit_are_refused(changes, cause):
    with pytest.raises(InputError, match=cause):
        small(**changes)


def test_the_hash_follows_the_problem_and_not_its_description():
    same = [
        small(name="other", ids=("d", "a", "b"), coordinates=np.ones((3, 2))),
        small(drone_times=[5, 2, 99], eligible=[1, 1, 0]),
        small(truck_times=np.array(TIMES) + 9999 * np.eye(3)),
    ]
    different = [
        small(trucks=2),
        small(drones=2),
        small(eligible=[0, 1, 1]),
        small(drone_times=[0, 2.5, 4]),
        small(truck_times=np.triu(TIMES)),
    ]
    assert {instance.content_hash for instance in same} == {small().content_hash}
    assert len({instance.content_hash for instance in [small(), *different]}) == 6
    assert replace(small(), drones=2).content_hash == small(drones=2).content_hash


def test_a_solver_sees_no_name_and_cannot_change_the_times():
    seen = small(name="att48", attributes={"case": "att48"}, notes=("att48",)).anonymous()
    assert (seen.name, seen.attributes, seen.notes) == ("", {}, ())
    with pytest.raises(ValueError, match="read-only"):
        seen.truck_times[0, 1] = 0


def test_building_an_instance_takes_little_more_than_its_matrix():
    tracemalloc.start()
    try:
        instance = generate(customers=1500, truck_metric="euclidean")
        assert instance.content_hash
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.3 * instance.truck_times.nbytes
