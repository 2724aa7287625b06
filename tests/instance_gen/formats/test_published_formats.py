import pytest

from instance_gen import InputError, read_instance
from support.files import read, refusal, written

ROWS = "0, 0, 0, 0\r\n1, 3, 4, 0\r\n2, 6, 8, 1\r\n3, 30, 40, 0\r\n"
DEPOT_AGAIN = "4, 0, 0, 0\r\n"


def test_flag_0_means_eligible_and_the_repeated_depot_is_no_customer(tmp_path):
    instance = read(tmp_path, ROWS + DEPOT_AGAIN, drone_speed=2)
    assert instance.eligible.tolist() == [False, True, False, True]
    assert (instance.truck_times[0, 1], instance.drone_times[1]) == (7, 5)
    assert "flag 0 means drone-eligible" in instance.notes[0]


def test_header_lines_set_the_fleet_and_flags_override_them(tmp_path):
    text = "NUM TRUCKS,2\nNUM DRONES,3\nTRUCK SPEED,7\nDRONE SPEED,2\nDRONE ENDURANCE,49\n" + ROWS.replace(
        ",", "\t"
    )
    instance = read(tmp_path, text)
    assert (instance.trucks, instance.drones, instance.truck_times[0, 1], instance.drone_times[1]) == (
        2,
        3,
        1,
        5,
    )
    assert instance.eligible.tolist() == [False, True, False, False]
    faster = read(tmp_path, text, drones=0, drone_speed=10)
    assert (faster.drones, faster.drone_times[1], faster.eligible[3]) == (0, 1, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ROWS, "no header row"),
        (ROWS.replace("2, 6, 8, 1\r\n", "") + DEPOT_AGAIN, "line 3: node 2 should come next"),
        (ROWS.replace("8, 1", "8, 2") + DEPOT_AGAIN, "line 3: the flag is '2'"),
        ("NUM DRONE,2\n" + ROWS, "Did you mean 'NUM DRONES'"),
        ("DRONE SPEED,0\n" + ROWS, "drone_speed cannot be 0"),
    ],
)
def test_rows_whose_meaning_is_in_doubt_are_refused(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text)


@pytest.fixture
def folder(tmp_path):
    written(tmp_path, "0, 0, 0, 0.4\n1, 1, 1, 0\n2, 2, 2, 0\n3, 3, 3, 1\n4, 0, 0, 0\n", "nodes.csv")
    written(tmp_path, "0,5,6,7,0\n5,0,1,2,5\n6,1,0,3,6\n7,2,3,0,7\n0,0,0,0,0\n", "tau.csv")
    written(tmp_path, "0,15,15.1,2,0\n15,0,1,2,15\n15.1,1,0,3,15.1\n2,2,3,0,2\n0,0,0,0,0\n", "tauprime.csv")
    written(tmp_path, "1,2\n", "Cprime.csv")
    return tmp_path


@pytest.mark.parametrize("name", ["", "nodes.csv"])
def test_a_murray_and_chu_customer_flies_if_light_and_within_30_minutes(folder, name):
    instance = read_instance(folder / name)
    assert instance.truck_times[0].tolist() == [0, 5, 6, 7]
    assert instance.drone_times.tolist() == [0, 30, 30.2, 4]
    assert instance.eligible.tolist() == [False, True, False, False]


def test_a_fault_in_a_murray_and_chu_folder_names_its_file(folder):
    written(folder, "1,4\n", "Cprime.csv")
    with pytest.raises(InputError, match=r"Cprime\.csv, line 1: there is no customer 4"):
        read_instance(folder)
