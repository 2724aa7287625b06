import json

import numpy as np
import pytest

from instance_gen import InputError, generate
from instance_gen.json_format import from_json, to_json

TOWN = {"layout": "mixed", "customers": 40, "eligible_pct": 70, "seed": 3}


def test_weights_and_windows_leave_the_town_as_it_is():
    plain, ruled = generate(**TOWN), generate(**TOWN, max_weight=5, window_width=60, truck_capacity=50)
    assert np.array_equal(plain.coordinates, ruled.coordinates)
    assert np.array_equal(plain.eligible, ruled.eligible)
    assert set(ruled.stops.weights[1:]) == {1, 2, 3, 4, 5}
    assert ruled.rules.kinds == ("capacity", "windows")
    assert from_json(to_json(ruled)).content_hash == ruled.content_hash
    assert ruled.attributes.items() >= {"window_width": 60, "max_weight": 5, "truck_capacity": 50}.items()


def test_a_wider_window_includes_a_narrower_whatever_the_fleet():
    narrow = generate(**TOWN, window_width=30, window_pct=25, drones=0)
    wide = generate(**TOWN, window_width=90, window_pct=50, drones=4, max_weight=3)
    few, more = (np.isfinite(each.stops.latest) for each in (narrow, wide))
    assert (few.sum(), more.sum(), more[few].all()) == (10, 20, True)
    assert wide.stops.latest[few] - narrow.stops.latest[few] == pytest.approx(30)
    assert (wide.stops.earliest[few] <= narrow.stops.earliest[few]).all()
    opening = wide.stops.earliest > 0
    assert wide.stops.latest[opening] - wide.stops.earliest[opening] == pytest.approx(90)
    assert narrow.name != wide.name


def test_a_truck_can_meet_any_one_window_and_the_horizon_bounds_them():
    instance = generate(**TOWN, window_width=0, horizon=150)
    assert (instance.truck_times[0] <= instance.stops.latest).all()
    assert 100 < instance.stops.latest[1:].max() <= 150


def test_the_draws_are_the_same_on_every_machine():
    assert generate(**TOWN, max_weight=9, window_width=45, truck_capacity=99).content_hash.startswith(
        "5b2546ee588c"
    )


def test_weights_alone_are_kept_in_the_file_and_hidden_from_solvers():
    instance = generate(**TOWN, max_weight=5, payload=2)
    assert not instance.eligible[instance.stops.weights > 2].any()
    assert np.array_equal(from_json(to_json(instance)).stops.weights, instance.stops.weights)
    assert json.loads(to_json(instance.anonymous()))["version"] == 1


def test_a_capacity_needs_weights():
    with pytest.raises(InputError, match="which max_weight draws"):
        generate(truck_capacity=9)
