"""Plans out, and back in through the checker."""

import csv
import datetime
import json
from dataclasses import replace

import openpyxl
import pytest

from instance_gen import InputError, Instance, Rules
from runner.solving.checking import check_file
from runner.solving.digits import Digits
from runner.solving.plan_files import write_plan
from solvers import InvalidSolution, Solution, check
from support.files import written
from support.instances import random_instance

AWKWARD = ("depot", "007", "=1+1", "'=1+1", 'Café, "Sud"\n2', "-3", "bell\x07", 10**17 + 1)
TOWN = replace(
    random_instance(1, 7, trucks=2, drones=2, kind="asymmetric", eligible_share=1),
    ids=AWKWARD,
    columns={"Order": list("abcdefgh"), "=phone": ["", "+33 1", "@x", "0012", "", "", "", "-1.5"]},
)
PLAN = Solution([[3, 1, 2], [7]], [[], [6, 4, 5]])
DAY = Instance(
    [[0, 10.2, 9], [10.2, 0, 9], [9, 9, 0]],
    [0, 0, 12],
    [0, 0, 1],
    ids=("depot", "a", "b"),
    coordinates=[[179.9, -17], [-179.9, -17.2], [179.8, -17]],
    geographic=True,
    rules=Rules(
        weights=[0, 4, 1], truck_capacity=5, earliest=[0, 30, 990], truck_service=[0, 5, 5], day_start=480
    ),
)
DAY_PLAN = Solution([[1]], [[2]])


def out(folder, name, instance=TOWN, plan=PLAN):
    write_plan(folder / name, instance, plan)
    return folder / name


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["plan.csv", "plan.XLSX", "plan.json"])
def test_a_plan_comes_back_as_it_went_out_whatever_its_ids(tmp_path, name):
    checked = check_file(TOWN, out(tmp_path, name))
    assert (checked.solution, checked.notes) == (PLAN, ())
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_users_text_stays_text_and_their_headings_stay_apart_from_ours(tmp_path):
    rows = rows_of(out(tmp_path, "plan.csv"))
    assert list(rows[0])[:5] == ["vehicle", "order", "id", "Order (table)", "'=phone"]
    assert [row["'=phone"] for row in rows[:4]] == ["0012", "'+33 1", "'@x", "-1.5"]
    assert [row["id"] for row in rows[:3]] == ["''=1+1", "007", "'=1+1"]
    sheet = openpyxl.load_workbook(out(tmp_path, "plan.xlsx")).active
    assert [cell.value for cell in sheet["C"][1:5]] == ["'=1+1", "007", "=1+1", str(10**17 + 1)]
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}


def test_a_day_with_clock_times_goes_out_with_clock_times(tmp_path):
    truck, drone = rows_of(out(tmp_path, "plan.csv", DAY, DAY_PLAN))
    keys = ("departure", "arrival", "wait", "start", "end", "back", "load")
    assert [truck[key] for key in keys] == ["08:00", "08:10", "20", "08:30", "08:35", "08:45", "4"]
    assert [drone[key] for key in keys] == ["24:24", "24:30", "984", "24:30", "24:30", "24:36", "1"]
    headings, *cells = openpyxl.load_workbook(out(tmp_path, "plan.xlsx", DAY, DAY_PLAN)).active.values
    starts = [row[headings.index("start")] for row in cells]
    assert starts == [datetime.time(8, 30), datetime.timedelta(hours=24.5)]


def test_geojson_has_longitude_first_and_cuts_a_route_at_the_antimeridian(tmp_path):
    path = out(tmp_path, "plan.geojson", DAY, DAY_PLAN)
    depot, route, stop, flight, _ = features = json.loads(path.read_text())["features"]
    assert [each["properties"]["feature"] for each in features] == [
        "depot",
        "route",
        "stop",
        "flight",
        "stop",
    ]
    assert depot["geometry"] == {"type": "Point", "coordinates": [179.9, -17]}
    assert route["geometry"]["coordinates"][0] == [[179.9, -17], [180, pytest.approx(-17.1)]]
    assert flight["geometry"]["type"] == "LineString"
    assert stop["properties"].items() >= {"vehicle": "truck 1", "id": "a", "start": "08:30"}.items()
    with pytest.raises(InputError, match="not read back"):
        check_file(DAY, path)


def test_a_sol_file_lists_positions_and_the_cost_of_all_driving(tmp_path):
    plan = Solution([[3, 1, 2], [7, 6, 4, 5]])
    path = out(tmp_path, "plan.sol", plan=plan)
    *routes, cost = path.read_text().splitlines()
    assert routes == ["Route #1: 3 1 2", "Route #2: 7 6 4 5"]
    assert float(cost.removeprefix("Cost ")) == pytest.approx(sum(check(TOWN, plan).truck_times))
    assert check_file(replace(TOWN, rules=Rules(objective="cost")), path).solution == plan


def test_what_cannot_be_written_leaves_the_old_file_alone(tmp_path):
    path = written(tmp_path, "yesterday", "plan.sol")
    with pytest.raises(InputError, match="cannot hold flights"):
        write_plan(path, TOWN, PLAN)
    with pytest.raises(InvalidSolution, match="not served"):
        write_plan(path, TOWN, Solution([[1]]))
    assert path.read_text() == "yesterday"


def test_sorting_the_sheet_changes_nothing(tmp_path):
    workbook = openpyxl.load_workbook(path := out(tmp_path, "plan.xlsx"))
    workbook.active.move_range("A2:Z2", rows=20)
    workbook.active.move_range("A6:Z6", rows=-4)
    workbook.save(path)
    checked = check_file(TOWN, path)
    assert checked.solution == PLAN
    assert "was followed for truck 1;" in checked.notes[0]


PLAIN = replace(TOWN, ids=("depot", "007", "b", "c", "d", "e", "f", "g"), trucks=1)
REST = "drone 1,1,e\ndrone 1,2,f\ndrone 1,3,g\n"


@pytest.mark.parametrize(
    ("rows", "tour", "note"),
    [
        (
            "truck 1,1,7\ntruck 1,2,b\ntruck 1,3,c\nTruck1,1.5,D\n",
            [1, 4, 2, 3],
            "column order, not the rows'",
        ),
        ("truck 1,1,007\ntruck 1,2,b\ntruck 1,1,d\ntruck 1,3,c\n", [1, 2, 4, 3], "rows' order was followed"),
        ("truck 1,,c\ntruck 1,,b\n,,\ntruck 1,,d\ntruck,,007\n", [3, 2, 4, 1], None),
        ("truck 1,3,c\ntruck 1,1,007\ntruck 1,2,b\nRESTtruck 1,1,d\n", [1, 4, 2, 3], "equal ones go by"),
    ],
)
def test_rows_that_a_person_has_moved_are_followed_with_a_note_on_any_doubt(tmp_path, rows, tour, note):
    text = "Monday\nVehicle,Order,ID\n" + (rows if "REST" in rows else rows + "REST").replace("REST", REST)
    checked = check_file(PLAIN, written(tmp_path, text))
    assert checked.solution == Solution([tour], [[5, 6, 7]])
    assert note in checked.notes[0] if note else not checked.notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("vehicle,order,id\nbike 1,1,b\n", "line 2: the vehicle is 'bike 1'"),
        ("vehicle,order,id\n,1,b\n", "line 2: the vehicle is ''"),
        ("vehicle,order,id\ntruck 1,first,b\n", "line 2: order is 'first'"),
        ("vehicle,order,id\ntruck 1,1,\n", "line 2: the id is empty"),
        ("id,x,y\nb,1,2\n", "columns vehicle and id"),
        ("Route #1: 1 2\n3 4\n", "line 2: a route is one line"),
        ("NAME: t\nTOUR_SECTION\n1\nx\n", "line 4: a node is 'x'"),
        ("a.txt\nT0 1.0 0 1 0\n---\nb.txt\nT0 1.0 0 1 0\n", "2 plans, and none is for"),
    ],
)
def test_a_file_that_is_no_plan_is_refused_with_its_line(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        check_file(PLAIN, written(tmp_path, text))


@pytest.mark.parametrize(
    ("ids", "nodes"),
    [((1, 2, 3, 4), "3\n2\n1\n4\n-1\nEOF"), ((3, 1, 2, 4), "2 1 3 4 -1 -1"), (tuple("wxyz"), "1 4 3 2 1")],
)
def test_a_tsplib_tour_is_turned_to_start_at_the_depot(tmp_path, ids, nodes):
    path = written(tmp_path, f"NAME : t.tour\nTYPE : TOUR\nDIMENSION : 4\nTOUR_SECTION\n{nodes}\n")
    assert check_file(replace(random_instance(1, 3), ids=ids), path).solution == Solution([[3, 2, 1]])


@pytest.mark.parametrize(("cost", "valid"), [("24.7", True), ("25", True), ("24.70", False), ("24", False)])
def test_a_stated_cost_must_be_right_to_its_last_digit(tmp_path, cost, valid):
    instance = Instance([[0, 12.34], [12.34, 0]], [0, 0], [0, 0], rules=Rules(objective="cost"))
    assert check_file(instance, written(tmp_path, f"Route #1: 1\nCost {cost}\n")).verdict.ok == valid
    by_makespan = check_file(replace(instance, rules=Rules()), tmp_path / "input.txt")
    assert (by_makespan.verdict.ok, not by_makespan.notes) == (True, valid)


@pytest.mark.parametrize(
    ("figures", "texts"),
    [
        ([29954.0, 12.0], ["29954", "12"]),
        ([1305.599, 12.0], ["1305.60", "12.00"]),
        ([1.22249, 0.5], ["1.222", "0.500"]),
        ([3.3333e-10, 1e-10], ["3.333e-10", "1.000e-10"]),
        ([0.0], ["0"]),
    ],
)
def test_figures_that_stand_together_get_the_same_decimals(figures, texts):
    assert list(map(Digits.for_all(figures).text, figures)) == texts


def test_a_lower_bound_is_never_rounded_up():
    assert [Digits.for_all([x]).text_below(x) for x in (48.999, 1.9999e20)] == ["48.99", "1.999e+20"]


@pytest.mark.parametrize(("name", "page"), [("Café", "cp1252"), ("Аптека", "cp1251"), ("薬局", "cp932")])
def test_a_plan_saved_in_a_legacy_code_page_is_read_by_its_ids(tmp_path, name, page):
    instance = replace(random_instance(1, 1), ids=("depot", name))
    assert check_file(instance, written(tmp_path, f"vehicle;id\r\ntruck 1;{name}".encode(page))).verdict.ok
