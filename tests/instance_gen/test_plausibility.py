import json

import pytest

from instance_gen import generate, read_instance
from instance_gen.errors import nearest
from instance_gen.json_format import to_json
from support.files import INPUTS, read, refusal

TOWN = "id,lat,lon\ndepot,40.416,-3.703\nA,40.431,-3.688\nB,40.402,-3.721\nC,40.447,-3.712\n"
SPEEDS = {"truck_speed": 30, "drone_speed": 60}


def tsplib(rule, *points):
    rows = "".join(f"{node} {point}\n" for node, point in enumerate(points, 1))
    return f"EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n{rows}"


@pytest.mark.parametrize(
    ("text", "options", "note"),
    [
        (TOWN.replace("40.402,-3.721", "-3.721,40.402"), SPEEDS, "B (line 4) is at -3.721, 40.402, 6,"),
        (TOWN.replace("40.402,-3.721", "-3.721,40.402"), SPEEDS, "seem swapped"),
        (TOWN.replace("40.416,-3.703", "0,0"), SPEEDS, "depot (line 2) is at 0, 0"),
        (TOWN.replace("-3.688", "3.688"), SPEEDS, "A (line 3) is at 40.431, 3.688, 626 km from the rest"),
        ("id,lat,lon\ndepot,40.416,-3.703\nA,40.431,-3.688\nB,0,0", SPEEDS, "B (line 4) is at 0, 0"),
        ("id,x,y\n0,440100,4474000\n1,441000,4475500\n2,0,0\n3,439000,4473000", {}, "2 (line 4) is at 0, 0"),
        (TOWN.replace("lat,lon", "y,x"), {}, "x and y look like degrees"),
        ('{"coordinates": [[-122.33, 47.61], [-122.29, 47.66]]}', {}, "x and y look like degrees"),
        (tsplib("EUC_2D", "18.064 59.332", "18.102 59.351", "18.021 59.309"), {}, "look like degrees"),
        (tsplib("FLOOR_2D", "0 0", "0.5 0.5", "0.9 0"), {"truck_metric": "file"}, "FLOOR_2D rounds most"),
        (tsplib("EUC_2D", "0 0", ".2 0", "9 0", "9.3 0"), {"truck_metric": "file"}, "most neighbours to 0"),
        (tsplib("GEO", "-33.87 151.21", "-33.5 151.1"), {"truck_metric": "file"}, "-33.87 has 87 minutes"),
        (
            '{"truck_times": [[0, 4, 5], [0, 0, 6], [0, 0, 0]], "drones": 0}',
            {},
            "50% of the truck times are 0",
        ),
        ('{"truck_times": [[0, 4, 5], [0, 0, 0], [2, 3, 0]], "drones": 0}', {}, "time from 1 is 0"),
    ],
)
def test_what_is_probably_not_meant_gets_one_note(tmp_path, text, options, note):
    (found,) = read(tmp_path, text, **options).notes
    assert note in found


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TOWN, SPEEDS),
        (TOWN + "Toledo,39.863,-4.027\nSame door,40.431,-3.688\n", SPEEDS),
        (TOWN.replace("lat,lon", "y (km),x (km)"), {}),
        (TOWN.replace("lat,lon", "y,x"), {"column": {"x": "x", "y": "y"}}),
        ("id,x,y\n0,0.51,0.52\n1,0.62,0.81\n2,0.21,0.44\n", {}),
        ("id,x,y\n0,0,0\n1,90,91\n2,91,92\n3,92,90\n", {}),
        (to_json(generate(layout="clustered", depot="corner")), {}),
        ((INPUTS / "customers.csv").read_text(encoding="utf-8"), {}),
    ],
)
def test_a_clean_file_gets_no_note(tmp_path, text, options):
    assert read(tmp_path, text, **options).notes == ()


@pytest.mark.parametrize("name", ["gr229.tsp", "burma14.tsp", "ulysses16.tsp", "br17.atsp", "si175.tsp"])
def test_published_files_get_no_note(published_data, name):
    assert read_instance(published_data / "tsplib" / name, truck_metric="file", drones=0).notes == ()


@pytest.mark.parametrize(
    ("typed", "valid", "meant"),
    [
        ("lsn", ["lns", "ms"], "lns"),
        ("Drone-Speed", ["drone_speed", "drones"], "drone_speed"),
        ("speed", ["drone_speed"], "drone_speed"),
        ("towns/ahs.csv", ["towns/elm.csv", "towns/ash.csv"], "towns/ash.csv"),
        ("best_known", ["encoding", "depot"], None),
        ("truck_colour", ["truck_speed", "truck_cost"], None),
        ("/a/long/folder/orders.csv", ["/a/long/folder/matrix.csv"], None),
    ],
)
def test_only_a_near_name_is_offered(typed, valid, meant):
    assert nearest(typed, valid) == (f" Did you mean {meant!r}?" if meant else "")


def test_another_programs_json_is_named_as_such(tmp_path):
    message = refusal(tmp_path, json.dumps({"vehicles": [], "jobs": []}))
    assert message.endswith("its keys are vehicles, jobs.")
