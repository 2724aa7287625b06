"""Matrices as routers, GIS programs and spreadsheets give them."""

import json

import numpy as np
import openpyxl
import pytest

from instance_gen import read_instance
from instance_gen.formats import grid_columns
from support.files import read, refusal, written

CUSTOMERS = "id,lat,lon\n0,45,3\n1,45.01,3\n2,45,3.02\n"
PLACES = [[3, 45], [3, 45.01], [3.02, 45]]
TIMES = np.array([[0, 2, 4], [3, 0, 5.5], [6, 7, 0]])
BOTH_WAYS = [[0, 2, 4], [2, 0, 5.5], [4, 5.5, 0]]


def read_with(folder, matrix, name="roads.txt", **options):
    return read(folder, CUSTOMERS, truck_matrix=written(folder, matrix, name), drone_speed=60, **options)


def pairs(header, row, factor=1):
    rows = (row.format(a=a, b=b, time=time * factor) for (a, b), time in np.ndenumerate(TIMES))
    return "\n".join([header, *rows])


def answer(order, key="durations", **more):
    """A router's answer for the places in that order, each moved a little."""
    places = [{"location": [PLACES[at][0] + 1e-4, PLACES[at][1]]} for at in order]
    seconds = (TIMES[np.ix_(order, order)] * 60).tolist()
    return json.dumps({key: seconds, "sources": places, "destinations": places, **more})


@pytest.mark.parametrize(
    "matrix",
    [
        pairs("from_node,to_node,travel_time_min", "{a},{b},{time}"),
        pairs("node1,node2,minutes", "{a},{b},{time}"),
        pairs("OBJECTID;OriginID;DestinationID;Total_Kilometers;Total_Time", "9;{a};{b};1,5;{time}"),
        pairs("von\tnach\tFahrzeit (s)", "{a}.0\t{b}.0\t{time}", 60) + "\n0\t9\t1\n\n9\t0\t1\n",
        pairs('"source","target","duration"', '"{a}","{b}",{time}'),
        ",0,1,9,2\n0,NA,2,1,4\n9,1,1,NA,?\n1,3,NA,1,5.5\n2,6,7,1,NA\n",
        "name,id,0,1,2,remarks\nHub,0,Inf,2,4,\nInn,1,3,Inf,5.5,closed at noon\nMill,2,6,7,Inf,\n",
        ",place,2,0,1\n0,2,0,6,7\n1,0,4,0,2\n2,1,5.5,3,0\n",
        "0,1,2,id\n0,2,4,0\n3,0,5.5,1\n6,7,0,2\n",
        "2,1,0,\n4,2,0,0\n5.5,0,3,1\n0,7,6,2\n",
        "seconds,0,1,2\n0,0,120,240\n1,180,0,330\n2,360,420,0\n",
        "nan 2 4\n3 nan 5.5\n6 7 nan\n",
        "[[null, 2, 4], [3, null, 5.5], [6, 7, null]]",
        answer([2, 0, 1]),
        answer([0, 1, 2], "times"),
        json.dumps({"sources_to_targets": [[{"time": 60 * time} for time in row] for row in TIMES.tolist()]}),
        json.dumps({"rows": [{"elements": [{"duration": {"value": 60 * t}} for t in row]} for row in TIMES]}),
    ],
)
def test_each_form_gives_the_same_times(tmp_path, matrix):
    assert read_with(tmp_path, matrix).truck_times.tolist() == TIMES.tolist()


@pytest.mark.parametrize(
    ("matrix", "noted"),
    [
        (",0,1,2\n0,0\n1,2,0\n2,4,5.5,0\n", False),
        (",0,1,2\n0,-,2,4\n1,-,-,5.5\n2,-,-,-\n", False),
        ("id 0 1 2\n0 0 2 4\n1 0 5.5\n2 0\n", False),
        ("0\n2,0\n4,5.5,0\n", False),
        ("2\n4,5.5\n", False),
        ("2 4\n5.5\n", False),
        ("from,to,time\n0,1,2\n2,0,4\n1,2,5.5\n", False),
        (",0,1,2\n0,0,0,0\n1,2,0,0\n2,4,5.5,0\n", True),
        ("[[0, 2, 4], [0, 0, 5.5], [0, 0, 0]]", True),
    ],
)
def test_a_triangle_stands_for_both_directions(tmp_path, matrix, noted):
    instance = read_with(tmp_path, matrix)
    assert instance.truck_times.tolist() == BOTH_WAYS
    assert any("triangle" in note for note in instance.notes) == noted


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (",0,1,2\n0,0,0,0\n1,0,0,0\n2,0,0,0\n", "every truck time is 0"),
        (pairs("InputID,TargetID,Distance", "{a},{b},{time}"), "headed 'Distance', and times are needed"),
        ("Road distances in miles\n0 2 4\n3 0 5\n6 7 0\n", "times are needed; give --truck-speed"),
        (answer([0, 1, 2], "distances"), "times are needed"),
        (
            pairs("from,to,cost", "{a},{b},{time}"),
            "the headings are 'from', 'to', 'cost'; name it with --column",
        ),
        (pairs("p,q,cost", "a{a},a{b},{time}"), "the headings are 'p', 'q', 'cost'"),
        (pairs("from,to,time", "{a},{b},{time}").replace("5.5", "?"), "line 7: the time from 1 to 2 is '?'"),
        (answer([0, 1, 2]).replace("45.01", "45.3"), "the matrix's sources are not at the table's points"),
        (answer([0, 1]), "the answer has 2 sources"),
        (",7,8\n7,0,1\n8,1,0\n", "no header of the instance's ids"),
        ("0\n2,0\n", "a row for each of the 3 nodes"),
        (",0,1,2\n0,0,2,inf\n1,3,0,5\n2,6,7,0\n", "line 2: the time from 0 to 2 is 'inf'"),
    ],
)
def test_a_matrix_that_is_not_of_these_times_is_refused(tmp_path, matrix, cause):
    assert cause in refusal(tmp_path, CUSTOMERS, truck_matrix=written(tmp_path, matrix, "roads.txt"))


def test_distances_become_times_at_the_truck_speed_and_stay_the_cost(tmp_path):
    matrix = pairs("from,to,distance (m)", "{a},{b},{time}", 500)
    instance = read_with(tmp_path, matrix, truck_speed=30, objective="cost")
    assert instance.truck_times == pytest.approx(TIMES)
    assert instance.truck_times[0, 1] * instance.rules.truck_cost == pytest.approx(1)
    assert "its name suggests distances" in read_with(tmp_path, "0 2 4\n3 0 5\n6 7 0", "dist_km.csv").notes[1]


def test_in_the_plane_distances_are_driven_at_the_usual_speed_with_a_note(tmp_path):
    roads = written(tmp_path, "distance,0,1\n0,0,4\n1,6,0\n", "m.csv")
    instance = read(tmp_path, "id,x,y\n0,0,0\n1,1,1\n", truck_matrix=roads)
    assert instance.truck_times[1, 0] == 6
    assert "holds distances, not times" in instance.notes[0]


def test_a_cost_goes_by_the_routers_distances_if_it_gives_them_and_else_by_its_times(tmp_path):
    metres = [[0, 900, 1700], [950, 0, 2000], [1800, 2100, 0]]
    rules = read_with(tmp_path, answer([0, 1, 2], distances=metres), objective="cost", truck_cost=3).rules
    assert (rules.truck_cost, rules.truck_distances[1, 0]) == (3, pytest.approx(0.95))
    rules = read_with(tmp_path, answer([0, 1, 2]), objective="cost", truck_cost=3).rules
    assert (rules.truck_cost, rules.truck_distances) == (3, None)


def test_the_columns_of_pairs_can_be_named(tmp_path):
    column = {"from": "q", "to": "p", "time": "cost"}
    instance = read_with(tmp_path, pairs("p,q,cost", "{b},{a},{time}"), column=column)
    assert instance.truck_times.tolist() == TIMES.tolist()


def test_a_long_table_of_pairs_keeps_its_line_numbers_from_block_to_block(tmp_path, monkeypatch):
    monkeypatch.setattr(grid_columns, "_BLOCK_LETTERS", 12)
    matrix = pairs("from,to,time\n", "{a}, {b}, {time}")
    assert read_with(tmp_path, matrix).truck_times.tolist() == TIMES.tolist()
    twice = written(tmp_path, matrix + "\n0,1,9", "twice.csv")
    assert "line 12: the time from 0 to 1 is given twice" in refusal(tmp_path, CUSTOMERS, truck_matrix=twice)


def test_one_workbook_may_hold_the_table_and_the_matrix(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "lat", "lon"], *([f"N{at}", lat, lon] for at, (lon, lat) in enumerate(PLACES))):
        book.active.append(row)
    sheet = book.create_sheet("roads")
    for row in ([None, "N0", "N1", "N2"], *([f"N{at}", *times] for at, times in enumerate(TIMES.tolist()))):
        sheet.append(row)
    book.save(path := tmp_path / "day.xlsx")
    assert read_instance(path, truck_matrix=path).truck_times.tolist() == TIMES.tolist()


@pytest.mark.parametrize("name", ["seattle-25", "seattle-100", "buffalo-50", "buffalo-100"])
def test_real_road_times_are_read_from_their_files_as_they_are(published_data, name):
    table, roads = (
        published_data / "roads" / name / f"tbl_{part}.csv" for part in ("locations", "truck_travel_data_PG")
    )
    instance = read_instance(table, truck_matrix=roads, payload=5, objective="cost")
    origins, destinations, seconds, metres = np.loadtxt(roads, delimiter=",", skiprows=1).T
    between = origins.astype(int), destinations.astype(int)
    assert instance.truck_times[between] == pytest.approx(seconds / 60)
    assert instance.rules.truck_distances[between] == pytest.approx(metres / 1000)
    pounds = np.loadtxt(table, delimiter=",", skiprows=2)[:, 5]
    assert instance.eligible[1:].tolist() == (pounds <= 5).tolist()
