import numpy as np
import pytest

from instance_gen import InputError, Recipe, generate, read_instance
from instance_gen.suites.catalogue import SUITES
from support.files import INPUTS, written

# Recorded once. A change here breaks everyone's published campaigns.
PINNED = [
    ({"layout": "uniform"}, "b490dc7e850b"),
    ({"layout": "clustered", "depot": "random"}, "b042d9c3f754"),
    ({"layout": "mixed", "eligible_pct": 60}, "5a7eea12dc88"),
    ({"recipe": "murray-chu"}, "c871448cfd41"),
]


@pytest.mark.parametrize(("settings", "expected"), PINNED)
def test_a_seed_gives_the_same_instance_for_good(settings, expected):
    assert generate(**settings, customers=30, seed=7).content_hash[:12] == expected
    assert generate(**settings, customers=30, seed=8).content_hash[:12] != expected


def test_clustered_customers_lie_closer_together_than_mixed_and_those_than_uniform():
    def spacing(layout):
        times = generate(layout=layout, customers=400).truck_times
        return np.median(np.sort(times, axis=1)[:, 1])

    assert spacing("clustered") < spacing("mixed") < spacing("uniform")


def test_a_sweep_changes_only_what_is_swept():
    few, many = generate(eligible_pct=20), generate(eligible_pct=61, depot="corner")
    assert np.array_equal(few.coordinates[1:], many.coordinates[1:])
    assert (few.eligible.sum(), many.eligible.sum(), many.eligible[few.eligible].all()) == (10, 30, True)
    assert (few.coordinates[0].tolist(), many.coordinates[0].tolist()) == ([50, 50], [0, 0])


def test_a_count_stands_for_consecutive_seeds_with_names_of_their_own():
    names = [generate(recipe).name for recipe in Recipe(count=2, seed=4, customers=3, drones=2).each()]
    assert names == ["uniform-n3-m2-seed4", "uniform-n3-m2-seed5"]


@pytest.mark.parametrize("depot", ["centre", "edge", "corner"])
@pytest.mark.parametrize("percent", [1, 20, 80, 99, 100])
def test_murray_and_chus_recipe_has_its_share_in_range_and_some_heavy_parcels(depot, percent):
    settings = {"customers": 20, "depot": depot, "in_range_pct": percent}
    instance = generate("murray-chu", **settings)
    assert (instance.drone_times[1:] <= 30).sum() == percent * 20 // 100
    assert (instance.drone_times[instance.eligible] <= 30).all()
    assert 16 <= generate("murray-chu", **settings, drone_speed=99).eligible.sum() <= 18


def test_the_tsplib_recipe_reproduces_the_published_corner_files_bar_one(published_data):
    differing = {}
    files = sorted((published_data / "saleu").glob("*_1_*.csv"))
    for path in files:
        base, _, percent = path.stem.split("_")
        made = generate(
            "tsplib", file=published_data / f"tsplib/{base}.tsp", depot="corner", eligible_pct=percent
        )
        published = read_instance(path, drone_speed=2)
        assert np.array_equal(made.coordinates, published.coordinates)
        if made.content_hash != published.content_hash:
            differing[path.stem] = (made.eligible.sum(), published.eligible.sum())
    assert (len(files), differing) == (36, {"gr120_1_60": (72, 71)})


def test_the_thesiss_centre_lacks_the_offset_that_the_midpoint_has(tmp_path):
    file = written(tmp_path, "NODE_COORD_SECTION\n1 100 100\n2 110 120\n")
    centre, midpoint = (generate("tsplib", file=file, depot=depot) for depot in ("center", "midpoint"))
    assert (centre.coordinates[0].tolist(), midpoint.coordinates[0].tolist()) == ([5, 10], [105, 110])
    assert "outside the customers" in centre.notes[0]


def test_the_cvrplib_recipe_reproduces_the_published_cases(published_data):
    for case in SUITES["pdsmtsp-20"].cases:
        made = generate("cvrplib", file=published_data / case.path)
        assert made.content_hash.startswith(case.content_hash), case.name


@pytest.mark.parametrize(
    ("lines", "fleet"),
    [
        ("VEHICLES: 7\nNAME: A-n2-k4", (4, 3)),
        ("NAME: A-n2-k4", (2, 2)),
        ("COMMENT: (Min no of trucks: 1)", (1, 0)),
        ("CAPACITY: 10\nDEMAND_SECTION\n1 0\n2 21", (2, 1)),
    ],
)
def test_the_cvrplib_recipe_finds_the_vehicle_count(tmp_path, lines, fleet):
    made = generate(
        "cvrplib", file=written(tmp_path, f"DIMENSION: 2\n{lines}\nNODE_COORD_SECTION\n1 0 0\n2 1 1")
    )
    assert (made.trucks, made.drones) == fleet


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"customer": 5}, "Did you mean 'customers'"),
        ({"customers": 10**9}, "10000"),
        ({"eligible_pct": 0.8}, "eligible_pct cannot be 0.8"),
        ({"file": "a.tsp"}, "file is for the recipe tsplib or cvrplib"),
        ({"recipe": "tsplib"}, "needs a file"),
        ({"recipe": "tsplib", "file": "a.tsp", "count": 2}, "count must be 1"),
        ({"recipe": "tsplib", "file": "absent.tsp"}, "absent.tsp: it cannot be read"),
        ({"recipe": "tsplib", "file": INPUTS / "lower-row-wrapped.tsp"}, "needs coordinates"),
        ({"recipe": "cvrplib", "file": INPUTS / "plain.vrp"}, "no vehicle count"),
        ({"recipe": "murray-chu", "depot": "random"}, "one of centre, corner, edge"),
    ],
)
def test_a_recipe_that_cannot_be_followed_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        generate(**settings)
