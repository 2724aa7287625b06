import pytest

from support.files import read, refusal, written

CUSTOMERS = "id,lat,lon\nA,45.01,3\ndepot,45,3\nCafé,45,3.02\n"
TIMES = [[0, 2, 4], [3, 0, 5.5], [6, 7, 0]]
LABELLED = ",depot,A,Café\ndepot,0,2,4\nA,3,0,5.5\nCafé,6,7,0\n"
PAIRS = "depot,A,2\ndepot,Café,4\nA,depot,3\nA,Café,5.5\nCafé,depot,6\nCafé,A,7\n"


def options(folder, matrix):
    return {"truck_matrix": written(folder, matrix, "matrix.txt"), "drone_speed": 60}


@pytest.mark.parametrize(
    "matrix",
    [
        LABELLED,
        "Minutes by road\n\n" + LABELLED.replace(",", ";").replace(".", ","),
        LABELLED.upper().replace("É", "E\N{COMBINING ACUTE ACCENT}"),
        LABELLED.removeprefix(","),
        "from\\to,Café,depot,A\nA,5.5,3,\nCafé,-,6,7\ndepot,4,0,2\n",
        "depot,A,Café\n0,2,4\n3,0,5.5\n6,7,0\n",
        "from,to,minutes\n" + PAIRS,
        "0 3 5.5\n2 0 4\n7 6 0\n",
        "[[0, 3, 5.5], [2, 0, 4], [7, 6, 0]]",
        '{"code": "Ok", "durations": [[0, 180, 330], [120, 0, 240], [420, 360, 0]]}',
    ],
)
def test_each_form_of_matrix_gives_the_same_times_from_rows_to_columns(tmp_path, matrix):
    instance = read(tmp_path, CUSTOMERS, **options(tmp_path, matrix))
    assert instance.ids == ("depot", "A", "Café")
    assert instance.truck_times.tolist() == TIMES
    assert instance.drone_times[1] == pytest.approx(2.224, abs=1e-3)


@pytest.mark.parametrize(
    "matrix", ["0,1,2\n3,0,4\n5,6,0", ",0,1,2\n0,0,1,2\n1,3,0,4\n2,5,6,0", "2,1,0\n0,6,5\n4,0,3\n2,1,0"]
)
def test_times_that_look_like_ids_are_told_from_them(tmp_path, matrix):
    instance = read(tmp_path, "id,x,y\n0,0,0\n1,1,0\n2,2,0", **options(tmp_path, matrix))
    assert instance.truck_times.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_seconds_are_converted_when_stated_and_doubted_when_not(tmp_path):
    seconds = ",depot,A,Café\ndepot,0,120,240\nA,180,0,330\nCafé,360,420,0\n"
    assert "check --matrix-unit" in read(tmp_path, CUSTOMERS, **options(tmp_path, seconds)).notes[0]
    stated = read(tmp_path, CUSTOMERS, **options(tmp_path, seconds), matrix_unit="seconds")
    assert stated.truck_times.tolist() == TIMES
    by_heading = read(tmp_path, CUSTOMERS, **options(tmp_path, "origin,destination,duration_s\n" + PAIRS))
    assert by_heading.truck_times[0, 1] == 2 / 60


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (LABELLED.replace("5.5", ""), "matrix.txt, line 3: the time from A to Café is empty"),
        (LABELLED.replace("5.5", "-5"), "cannot be negative"),
        (LABELLED.replace("5.5", "NaN"), "not a finite number"),
        (LABELLED.replace("5.5", "5,5"), "line 3: the row has 5 cells"),
        (LABELLED.replace("\nA,", "\nB,"), "'B' is not an id"),
        (LABELLED.replace("Café,6,7,0\n", ""), "no time from Café to A"),
        ("from,to,time\n" + PAIRS + "A,depot,9", "line 8: the time from A to depot is given twice"),
        ("from,to,time\n" + PAIRS.replace("A,depot,3\n", ""), "no time from A to depot"),
        ("0 1\n1 0", "a row for each of the 3 nodes"),
        ('{"durations": [[0, 1, null], [1, 0, 1], [1, 1, 0]]}', "durations[0][2] is null"),
        ('{"distances": []}', "under durations"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused(tmp_path, matrix, cause):
    assert cause in refusal(tmp_path, CUSTOMERS, **options(tmp_path, matrix))


def test_a_truck_speed_is_refused_beside_a_matrix_of_times(tmp_path):
    assert "no truck speed" in refusal(tmp_path, CUSTOMERS, **options(tmp_path, LABELLED), truck_speed=40)
