"""The published figures agree with the suites' and with each other, except where the notes say so."""

from statistics import fmean

import pytest

from instance_gen.suites.catalogue import get_suite
from warehouse.thesis.catalogue import TABLES


def rows(*numbers):
    return [row | {"table": number} for number in numbers for row in TABLES[number].published]


def test_two_step_makespans_are_those_of_the_suite():
    found = {
        (row["case_name"], float(row["makespan"]))
        for row in rows("4.5", "4.6", "4.7", "4.8", "4.11")
        if row["method"] == "Multi-start"
    }
    assert found == {
        (case.name, case.published["thesis_two_step_300s"]) for case in get_suite("pdstsp-90").cases
    }


def test_hybrid_makespans_are_those_of_the_suite_but_for_one_misprint():
    suite = get_suite("pdsmtsp-20")
    published = rows("5.3", "5.4", "5.6", "5.7", "5.8")
    differing = [
        (row["table"], row["case_name"], row["method"])
        for row in published
        if float(row["makespan"]) != suite.case(row["case_name"]).published[f"thesis_{row['method']}"]
    ]
    assert (len(published), differing) == (360, [("5.8", "E-n51-k5", "hm-ub")])


def test_cplex_makespans_agree_across_chapters_but_for_one_misprint():
    chapter_3 = {row["case_name"]: float(row["makespan"]) for row in rows("3.3", "3.4", "3.5", "3.6")}
    differing = [
        (row["table"], row["makespan"])
        for row in rows("3.3", "3.4", "3.5", "3.6", "4.5", "4.6", "4.7", "4.8")
        if row["method"] == "CPLEX" and float(row["makespan"]) != chapter_3[row["case_name"]]
    ]
    assert differing == [("4.5", "1424")]


def test_hybrid_gaps_follow_from_the_makespans_but_for_the_five_in_the_note():
    suite, differing = get_suite("pdsmtsp-20"), []
    for row in rows("5.5"):
        makespans = suite.case(row["case_name"]).published
        gap = 100 * (makespans[f"thesis_{row['method']}"] / min(makespans.values()) - 1)
        if abs(gap - float(row["gap_pct"])) > 0.011:
            differing.append(f"{gap:.2f}")
    assert len(differing) == 5
    assert all(gap in " ".join(TABLES["5.5"].notes) for gap in differing)


@pytest.mark.parametrize(("number", "customers"), [("4.3", "10"), ("4.4", "20")])
def test_multi_start_gaps_add_up_to_those_of_table_4_2(number, customers):
    [whole] = [row for row in rows("4.2") if (row["customers"], row["method"]) == (customers, "Multi-start")]
    assert round(fmean(float(row["mean_gap_pct"]) for row in rows(number)), 2) == float(whole["mean_gap_pct"])
    assert max(float(row["max_gap_pct"]) for row in rows(number)) == float(whole["max_gap_pct"])
