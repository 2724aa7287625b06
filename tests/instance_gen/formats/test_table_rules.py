import math
from datetime import datetime, time, timedelta

import openpyxl
import pytest

from instance_gen import read_instance
from support.files import read, refusal

DAY = "id,x,y,weight,earliest,latest,service,phone\nA,3,4,2,30,90,5,012\ndepot,0,0,,10,210,,\nB,6,8,7,,,,\n"
ON_THE_GLOBE = {"rules": "file", "truck_speed": 30, "drone_speed": 60}


def day(headings, depot, customer):
    return f"id;lat;lon;{headings}\ndepot;45;3;{depot}\nA;45.1;3;{customer}\n"


def times(instance):
    stops, rules = instance.stops, instance.rules
    return rules.day_start, stops.earliest[1], stops.latest[1], rules.truck_shift


def test_times_count_from_when_the_depot_opens(tmp_path):
    instance = read(tmp_path, DAY, rules="file", truck_capacity=8)
    assert [list(array) for array in instance.stops] == [
        [0, 2, 7],
        [0, 20, 0],
        [math.inf, 80, math.inf],
        [0, 5, 0],
    ]
    assert (instance.rules.truck_shift, instance.rules.drone_shift, instance.rules.day_start) == (
        200,
        200,
        None,
    )
    assert instance.columns == {"weight": ["", "2", "7"], "service": ["", "5", ""], "phone": ["", "012", ""]}


def test_rules_are_left_out_with_a_note_unless_asked_for(tmp_path):
    faulty = DAY.replace("90", "soon")
    plain = read(tmp_path, "id,x,y\ndepot,0,0\nA,3,4\nB,6,8\n")
    assert read(tmp_path, faulty).content_hash == plain.content_hash
    assert "left out (earliest, latest, service); --rules file" in read(tmp_path, faulty).notes[1]
    assert "--rules" not in " ".join(read(tmp_path, faulty, rules="none").notes)
    assert "line 2: latest of A is 'soon'" in refusal(tmp_path, faulty, rules="file")


def test_a_flag_always_applies(tmp_path):
    assert read(tmp_path, DAY, truck_service=2).rules.kinds == ("service",)
    instance = read(tmp_path, DAY, rules="file", truck_service=2, truck_shift=150, drone_shift=999)
    assert instance.stops.truck_service.tolist() == [0, 2, 2]
    assert (instance.rules.truck_shift, instance.rules.drone_shift) == (150, 200)


def test_a_cost_is_for_a_kilometre_whatever_the_speed(tmp_path):
    instance = read(tmp_path, day("name", "", ""), objective="cost", truck_cost=2, truck_speed=45)
    assert instance.truck_times[0, 1] * instance.rules.truck_cost == pytest.approx(2 * 11.1195, rel=1e-5)
    assert instance.drone_times[1] * instance.rules.drone_cost == pytest.approx(2 * 11.1195, rel=1e-5)
    assert "--objective cost uses them" in read(tmp_path, DAY, truck_cost=2).notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        day("earliest;latest", "08:00;18:00", "9:30;13:00"),
        day("TW start;TW end", "8 AM;6pm", "9:30\N{NARROW NO-BREAK SPACE}a.m.;1:00:00 PM"),
        day("Von;Bis", "8 Uhr;18.00 Uhr", "09:30:00;13:00 h"),
        day("start;end", "0800;1800", "09.30;13.00"),
        day("ready_time;due_time", "8h;18h00", "9h30;13 h"),
        day("Time window", "08:00-18:00", "9:30 AM \N{EN DASH} 1 PM"),
        day("opens;closes", "2026-03-02 08:00;2026-03-02T18:00:00", "2026-03-02 09:30;13:00"),
        day("earliest;latest", "02/03/2026 08:00;02/03/2026 18:00", "02/03/2026 9:30 AM;02/03/2026 13:00"),
    ],
)
def test_clock_times_are_read_in_each_of_their_forms(tmp_path, text):
    instance = read(tmp_path, text, **ON_THE_GLOBE)
    assert (times(instance), instance.notes) == ((480, 90, 300, 600), ())


def test_a_spreadsheets_time_cells_are_clock_times(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["id", "lat", "lon", "earliest", "latest", "service"])
    book.active.append(["depot", 45, 3, time(8), timedelta(hours=24), None])
    book.active.append(["A", 45.1, 3, time(9, 29, 59, 999000), datetime(2026, 3, 2, 13), time(0, 4, 30)])
    book.save(tmp_path / "day.xlsx")
    instance = read_instance(tmp_path / "day.xlsx", rules="file")
    assert (*times(instance), instance.stops.truck_service[1]) == (480, 90, 300, 960, 4.5)


@pytest.mark.parametrize(
    ("depot", "customer", "expected"),
    [
        ("22:00;06:00", "23:00;01:00", (1320, 60, 180, 480)),
        ("22:00;06:00", "21:00;2:00 AM", (1320, 0, 240, 480)),
        ("noon;12:00 AM", "11:00;midnight", (720, 0, 720, 720)),
        ("2026-03-02 22:00;", "2026-03-03 01:00;2026-03-03 02:00", (1320, 180, 240, math.inf)),
    ],
)
def test_a_day_may_run_past_midnight(tmp_path, depot, customer, expected):
    assert times(read(tmp_path, day("earliest;latest", depot, customer), rules="file")) == expected


@pytest.mark.parametrize(
    ("depot", "noted"), [("8:00;5:00", True), ("8:00;5 PM", False), ("22:00;6:00", False)]
)
def test_an_afternoon_without_pm_is_noted(tmp_path, depot, noted):
    notes = read(tmp_path, day("earliest;latest", depot, ";"), rules="file").notes
    assert any("next morning" in note for note in notes) == noted


def test_clock_times_need_the_start_of_the_day(tmp_path):
    text = day("earliest;latest", ";", "9:30;13:00")
    assert "line 2: clock times need the time at which" in refusal(tmp_path, text, rules="file")
    assert times(read(tmp_path, text, rules="file", day_start="7:00")) == (420, 150, 360, math.inf)
    assert times(read(tmp_path, text, day_start="7:00")) == (420, 0, math.inf, math.inf)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("service_min", "1,5"),
        ("Service time (s)", 90),
        ("dwell_seconds", 90),
        ("service", "90 sec"),
        ("service", "0:01:30"),
        ("service (mm:ss)", "01:30"),
    ],
)
def test_service_times_come_out_as_minutes(tmp_path, heading, cell):
    assert read(tmp_path, day(heading, "", cell), rules="file").stops.truck_service[1] == 1.5


def test_windows_that_look_like_hours_are_noted_unless_the_heading_says_so(tmp_path):
    assert (
        "none is above 24" in read(tmp_path, day("earliest;latest", "8;18", "9;13"), **ON_THE_GLOBE).notes[0]
    )
    stated = read(tmp_path, day("earliest (h);latest (h)", "8;18", "9;13"), **ON_THE_GLOBE)
    assert (times(stated), stated.notes) == ((None, 60, 300, 600), ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            day("earliest;latest", "8:00;", "13:00;9:30"),
            "line 3: latest of A is '9:30', before the window opens",
        ),
        (day("earliest;latest", "8:00;", "9;13:00"), "earliest of A is '9', and the other windows are clock"),
        (day("earliest;latest", "8:00;", "9:75;13:00"), "earliest of A is '9:75'"),
        (day("earliest;latest", "1/2/2026 8:00;", "2/2/2026 9:00;"), "on another day"),
        (day("earliest;latest", "0;", "-5;9"), "cannot be negative"),
        (day("service", "", "5:00"), "may be hours or minutes"),
        (day("window", "8:00-18:00", "morning"), "write a window as in"),
    ],
)
def test_a_time_in_doubt_is_refused(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text, rules="file")
