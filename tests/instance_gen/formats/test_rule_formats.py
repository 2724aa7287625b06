"""The published formats that state rules: min-cost, Solomon, min-max and VRPLIB."""

import math

import pytest

from instance_gen import best_known, read_instance
from instance_gen.suites.best_values import best_of_row
from instance_gen.suites.catalogue import SUITES
from support.files import read, refusal

MIN_COST = (
    "NUM DRONES,4\nNUM TRUCKS,3\nTRUCK CAP,90\nDRONE CAP,2\nTRUCK SPEED,7\nDRONE SPEED,10\n"
    "DRONE ENDURANCE,1\nDRONE TIME LIMIT,5\nTRUCK TIME LIMIT,6\nTRUCK UNIT COST,1.5\n"
    "DRONE UNIT COST,0.25\n0\t0\t0\t0\n1\t3\t4\t2\n2\t3\t4\t2.1\n3\t3\t4.1\t1\n"
)
SOLOMON = (
    "T1\n\nVEHICLE\nNUMBER     CAPACITY\n  3   50\n\nCUSTOMER\n"
    "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n"
    "0 0 0 0 0 230 0\n1 2 3 10 15 67 9\n"
)
VRP = (
    "DIMENSION: 2\nCAPACITY: 50\nVEHICLES: 3\nSERVICE_TIME: 9\nNODE_COORD_SECTION\n1 3 4\n2 0 0\n"
    "DEMAND_SECTION\n2 0\n1 10\nTIME_WINDOW_SECTION\n1 20 72\n2 5 235\nDEPOT_SECTION\n2\n-1\n"
)


def test_a_min_cost_file_brings_its_rules_and_flags_override_them(tmp_path):
    instance = read(tmp_path, MIN_COST)
    rules = instance.rules
    assert (instance.trucks, instance.drones, instance.eligible.tolist()) == (3, 4, [0, 1, 0, 0])
    assert (rules.objective, rules.truck_capacity, rules.truck_shift, rules.drone_shift) == ("cost", 90, 6, 5)
    assert instance.truck_times[0, 1] * rules.truck_cost == 7 * 1.5
    assert instance.drone_times[1] * rules.drone_cost == 10 * 0.25
    assert read(tmp_path, MIN_COST, payload=3, objective="makespan").eligible.tolist() == [0, 1, 1, 0]
    plain = read(tmp_path, MIN_COST, rules="none")
    assert (plain.rules.kinds, plain.eligible.tolist()) == ((), [0, 1, 0, 0])


@pytest.mark.parametrize(("text", "options"), [(SOLOMON, {}), (VRP, {"rules": "file"})])
def test_solomon_and_vrplib_files_give_capacity_windows_and_service(tmp_path, text, options):
    instance = read(tmp_path, text, **options)
    assert [array[1] for array in instance.stops] == [10, 15, 67, 9]
    assert (instance.trucks, instance.rules.truck_capacity, instance.rules.truck_shift) == (3, 50, 230)
    assert instance.notes == ()


def test_solomons_distances_are_cut_off_after_one_decimal_and_are_the_cost(tmp_path):
    instance = read(tmp_path, SOLOMON.replace("1 2 3", "1 2 5"))
    assert (instance.truck_times[0, 1], instance.drones, instance.rules.objective) == (5.3, 0, "cost")


def test_a_vrplib_files_rules_are_left_out_with_a_note_but_its_fleet_counts(tmp_path):
    instance = read(tmp_path, "TRUCKS: 2\nNUM_DRONES: 4\nDRONE_SPEED: 5\n" + VRP)
    assert (instance.rules.kinds, instance.trucks, instance.drones, instance.drone_times[1]) == ((), 2, 4, 2)
    assert "(CAPACITY, SERVICE_TIME, VEHICLES, TIME_WINDOW_SECTION); --rules file" in instance.notes[0]
    assert read(tmp_path, VRP, truck_capacity=20).rules.kinds == ("capacity",)
    without_windows = "DISTANCE: 40\n" + VRP.replace("TIME_WINDOW", "PRIZE")
    assert read(tmp_path, without_windows, rules="file").rules.truck_shift == 40


@pytest.mark.parametrize("first_line", ["tiny EUC_2D 2 3", "tiny EUC_2D 3", "tiny EUC_2D 1  3"])
def test_a_min_max_file_is_not_rounded_and_its_rows_are_counted(tmp_path, first_line):
    instance = read(tmp_path, f"{first_line}\n\n1 0 0\n2 1 1\nEOF\n")
    assert (instance.trucks, instance.drones, instance.truck_times[0, 1]) == (3, 0, math.sqrt(2))
    assert "cut short" in read(tmp_path, "tiny ATT 9 3\n1 0 0\n2 1 1\n").notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (MIN_COST.replace("TRUCK CAP,90\n", ""), "min-cost file, but not TRUCK CAP"),
        (MIN_COST.replace("2.1", "-2"), "line 14: the weight is '-2'"),
        (SOLOMON.replace(" 9\n", "\n"), "line 11: a row is"),
        (SOLOMON.replace("15 67", "67 15"), "line 11: the due date"),
        ("tiny EUC_2D 3 2\n1 0 0\n3 1 1\n", "line 3: node 2 should come next"),
        (VRP.replace("1 10\n", ""), "DEMAND_SECTION has no row for node 1"),
        (VRP.replace("1 10\n", "1 10 4\n"), "line 10: a row of DEMAND_SECTION"),
        ("DISTANCE: 40\n" + VRP, "DISTANCE cannot be honoured beside time windows"),
    ],
)
def test_a_fault_in_the_rules_is_refused_with_its_line(tmp_path, text, cause):
    assert cause in refusal(tmp_path, text, rules="file")


def test_a_published_case_takes_its_files_rules_when_asked_and_then_loses_its_value(published_data):
    instance = read_instance("pdsmtsp-20/CMT1", rules="file")
    assert (instance.rules.truck_capacity, best_known(instance)) == (160, None)


def test_all_but_two_cases_of_pdstsp_90_are_marked_as_proven():
    best = [case.best_known for case in SUITES["pdstsp-90"].cases]
    assert sum(each.optimal for each in best) >= 88
    assert all(each.optimal == ("proven optimal by pdsbench's" in each.source) for each in best)


def test_our_own_results_stand_beside_the_published_ones():
    row = {"best_known": "130.23", "lower_bound": "108", "own_solver": "mine"}
    bounded = best_of_row(row | {"own_bound": "126"}, "Paper")
    assert (bounded.value, bounded.lower_bound, bounded.optimal) == (130.23, 126, False)
    proven = best_of_row(row | {"own_value": "128", "own_optimal": "1"}, "Paper")
    assert (proven.value, proven.optimal, proven.published, proven.published_bound) == (
        128,
        True,
        130.23,
        108,
    )
    assert proven.source.startswith("Found by pdsbench's mine; published: 130.23 (Paper)")
