import math

import openpyxl
import pytest

from instance_gen import InputError, read_instance
from support.files import read, refusal

TABLE = "id,x,y,drone_eligible\ndepot,1,2,\nA,4.5,-6,yes\nB,1200,8,no\n"
DEGREE_KM = 6371.0088 * math.pi / 180


def facts(instance):
    return instance.ids, instance.coordinates.tolist(), instance.eligible.tolist()


FACTS = ("depot", "A", "B"), [[1, 2], [4.5, -6], [1200, 8]], [False, True, False]


@pytest.mark.parametrize(
    "text",
    [
        *(TABLE.replace(",", separator) for separator in (",", ";", "\t", "|", " ", " , ", "   ")),
        TABLE.replace(",", ";").replace(".", ","),
        TABLE.replace("4.5", '"4,5"'),
        TABLE.replace("1200", '"1,200.0"'),
        TABLE.replace("1200", "1\N{NO-BREAK SPACE}200").replace("-6", "\N{MINUS SIGN}6"),
        TABLE.replace(",", ";").replace("4.5", "4,5").replace("1200", "1.200,00"),
        TABLE.replace("A,", '"A" ,').replace("\n", ",,\n\n"),
        'sep=,\n"Week 12" round; x and y in km\n\n' + TABLE + "# checked\n,,,\n",
        TABLE.replace("\ndepot", "\n,km,km,\ndepot"),
        TABLE.replace("id,x,y,drone_eligible", "Customer ID,X (km),y_coord,Drone?"),
        TABLE.replace("id,", "Kunde,"),
        f"```csv\n{TABLE}```\n",
        TABLE.replace("yes", "VRAI").replace("no", "0.0"),
        'y,remark,truck only,name,x\n-6,far,0,A,4.5\n2,,,depot,1\n8,"a, b\nc",1,B,1200\n',
        ",id,x,y,eligible\n0,depot,1,2,True\n1,A,4.5,-6,True\n2,B,1200,8,False\n",
    ],
)
def test_the_form_of_a_table_makes_no_difference(tmp_path, text):
    assert facts(read(tmp_path, text)) == FACTS


@pytest.mark.parametrize(
    ("typed", "ids"),
    [
        (("depot", "12", "7"), ("depot", 12, 7)),
        (("0", "007", "7"), ("0", "007", "7")),
        (("1.0", "1e3", "NA"), ("1.0", "1e3", "NA")),
        (("Home Depot", "#4", "=1+1"), ("Home Depot", "#4", "=1+1")),
    ],
)
def test_ids_come_back_as_typed(tmp_path, typed, ids):
    assert read(tmp_path, "id,x,y\n" + "".join(f"{label},1,2\n" for label in typed)).ids == ids


@pytest.mark.parametrize(
    ("text", "depot"),
    [
        ("id,x,y\na,0,0\nb,1,1", "a"),
        ("id,x,y\na,0,0\nDEPOT,1,1", "DEPOT"),
        ("id,x,y\na,0,0\nDépôt,1,1", "Dépôt"),
        ("id,name,x,y\n1,Shop,0,0\n2,Depot,1,1", 2),
        ("id,x,y,type\na,0,0,customer\nb,1,1,depot", "b"),
        ("id,x,y,is_depot\na,0,0,0\nb,1,1,1", "b"),
        ("id,x,y,served from\na,0,0,\nb,1,1,depot\nc,1,1,depot", "a"),
    ],
)
def test_the_depot_is_the_row_so_named_else_the_first(tmp_path, text, depot):
    assert read(tmp_path, text).ids[0] == depot


def test_a_row_that_may_be_the_depot_is_noted_and_can_be_chosen(tmp_path):
    text = "id,x,y,eligible\na,0,0,yes\nMain depot,1,1,yes\n"
    assert "if Main depot is meant" in read(tmp_path, text).notes[0]
    assert facts(read(tmp_path, text, depot="main depot")) == (
        ("Main depot", "a"),
        [[1, 1], [0, 0]],
        [False, True],
    )


def test_payload_and_range_both_limit_who_may_fly(tmp_path):
    text = "id,x,y,Weight (kg)\ndepot,0,0,\nlight,3,4,2.5\nheavy,3,4,2.6\nfar,3,4.1,1\n"
    assert read(tmp_path, text, payload=2.5).eligible.tolist() == [False, True, False, True]
    assert read(tmp_path, text, payload=2.5, drone_range=10, drone_speed=9).eligible.tolist() == [0, 1, 0, 0]
    assert "--payload" in read(tmp_path, text).notes[0]


def test_latitude_and_longitude_give_minutes_along_great_circles(tmp_path):
    text = "id;lon;lat\ndepot;179,5;0\neast;179,500° W;0\npole;10;90 N\n"
    instance = read(tmp_path, text, truck_speed=30, drone_speed=120, drone_range=2.001 * DEGREE_KM)
    assert instance.truck_times[0] == pytest.approx([0, 2 * DEGREE_KM, 180 * DEGREE_KM])
    assert instance.drone_times[1] == pytest.approx(DEGREE_KM)
    assert instance.eligible.tolist() == [False, True, False]
    assert instance.symmetric
    assert not instance.notes
    assert "30 km/h is assumed" in read(tmp_path, text).notes[0]


def test_manhattan_on_the_globe_goes_north_and_then_east(tmp_path):
    instance = read(tmp_path, "id,lat,lng\na,59.5,0\nb,60.5,2", truck_metric="manhattan", truck_speed=60)
    assert instance.truck_times[0, 1] == pytest.approx(2 * DEGREE_KM)


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("id,x,y\na,0,0\nb,1.234,5", 1.234),
        ("id;x;y\na;0;0\nb;1,234;5", 1.234),
        ("id;x;y\na;0;0.5\nb;1.234;5", 1.234),
        ("id;x;y\na;0;1.000.000\nb;1.234;5", 1234),
    ],
)
def test_the_rest_of_the_file_settles_a_mark_before_three_digits(tmp_path, text, x):
    assert read(tmp_path, text).coordinates[1, 0] == x


@pytest.mark.parametrize(
    "text", ["id;x;y\na;0;0\nb;1.234;5", "id;x;y\na;0;0,5\nb;1.234;5", "id\tx\ty\na\t987\t0\nb\t1.234\t5"]
)
def test_a_mark_that_nothing_settles_is_refused_until_the_user_says(tmp_path, text):
    assert "line 3: x of b is '1.234', which may be 1.234 or 1234" in refusal(tmp_path, text)
    assert read(tmp_path, text, decimal="comma").coordinates[1, 0] == 1234
    assert read(tmp_path, text, decimal="point").coordinates[1, 0] == 1.234


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TABLE.replace("4.5", "4,5"), "line 3: the row has 5 cells and the header 4"),
        ("id,x,y,note\na,0,0,\nb,4,5,6,\n", "line 3: the row has 5 cells"),
        (TABLE.replace("4.5", "inf"), "line 3: x of A is 'inf'"),
        (TABLE.replace("4.5", "#N/A"), "not a number"),
        (TABLE.replace("yes", "maybe"), "line 3: drone_eligible of A is 'maybe'"),
        (TABLE.replace("yes", "-1"), "drone_eligible of A is '-1'"),
        (TABLE.replace("yes", ""), "line 3: drone_eligible is empty for A"),
        (TABLE.replace("B,", "A,"), "line 4: the id A appears twice, first on line 3"),
        (TABLE.replace("B,", "Depot,"), "two depots"),
        (TABLE.replace("B,", ","), "line 4: the id is empty"),
        (TABLE.replace("A,", '"A,').replace("B,", '"B,'), "line 3: a quotation mark"),
        (TABLE + "Total,1205.5,4,no\n", "totals"),
        (TABLE.replace("drone_eligible", "drone_elligible"), "unclear what the column drone_elligible"),
        (TABLE.replace("drone_eligible", "flag"), "unclear"),
        (TABLE.replace("drone_eligible", "eligible (0 = yes)"), "the heading explains only 0 and 1"),
        (TABLE.replace("drone_eligible", "X"), "both give x"),
        (TABLE.replace(",y,", ",z,"), "line 1: the header has no column y"),
        (TABLE.partition("\n")[2], "no header row"),
        ("id,x,y,lat,lon\na,0,0,0,0\nb,1,1,1,1", "both x and y, and latitude and longitude"),
        ("id,lat,lon\na,0,0\nb,139.7,35.7", "line 3: latitude of b is '139.7'"),
        ("id,lat,lon\na,0,0\nb,35 E,35", "no latitude"),
        ("id,x,y\ndepot,0,0\n", "at least one for a customer"),
        ("id,x,y\ndepot,0,0\n\x1b[2J,,1", "x is empty for \\x1b[2J"),
    ],
)
def test_a_faulty_or_ambiguous_table_is_refused_with_the_cause(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text)


def saved(folder, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


ROWS = [["ID", "X", "Y", "Drone"], ["depot", 1, 2], ["A", "4,5", -6, True], [], ["B", 1200.0, 8, 0]]


def test_a_workbook_is_read_from_the_sheet_that_holds_a_table(tmp_path):
    path = saved(tmp_path, notes=[["About"]], round=[["Week 12"], [], *([None, *row] for row in ROWS)])
    assert facts(read_instance(path)) == FACTS


def test_a_workbook_with_two_tables_needs_the_sheet(tmp_path):
    path = saved(
        tmp_path, monday=ROWS, tuesday=[["id", "x", "y"], [1, 0, 0], [2.0, 1.234, 0], ["=Kiosk", 1, 1]]
    )
    with pytest.raises(InputError, match="'monday', 'tuesday'"):
        read_instance(path)
    tuesday = read_instance(path, sheet="tuesday")
    assert (tuesday.ids, tuesday.coordinates[1, 0]) == (("1", "2", "=Kiosk"), 1.234)


def test_a_formula_that_was_never_calculated_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 6: x of C is '=1\+1'"):
        read_instance(saved(tmp_path, round=[*ROWS, ["C", "=1+1", 0, True]]))
