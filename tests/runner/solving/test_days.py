"""Whole days through the commands."""

import csv
import json
import re
from pathlib import Path

import pytest

from support.instance_commands import pdsbench

DAYS = Path(__file__).parent / "days"
EXPECTED = list(csv.DictReader((DAYS / "expected.csv").read_text().splitlines()))
ORDERS = Path(__file__).parents[3] / "examples" / "orders.csv"
QUICK = ("--iterations", 3000)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_small_day_gives_its_optimum_or_names_what_is_in_the_way(row, tmp_path):
    day, plan = (DAYS / row["file"], *row["options"].split()), tmp_path / "plan.csv"
    result = pdsbench("solve", *day, *QUICK, "--json", "--out", plan)
    report = json.loads(result.stdout)
    if row["optimal_value"] == "infeasible":
        assert (result.exit_code, report["status"], plan.exists()) == (1, "infeasible", False)
        assert re.search(f"customers? {report['unplaced'][0]}.*(capacity|window|shift)", result.stderr)
    else:
        assert report["value"] == pytest.approx(float(row["optimal_value"]), abs=1e-6)
        assert json.loads(pdsbench("check", *day, plan, "--json").stdout)["value"] == report["value"]


def test_a_spreadsheet_with_clock_times_gives_a_stop_list_that_keeps_them(tmp_path):
    flags = "--rules file --trucks 2 --drones 1 --payload 2 --truck-capacity 150 --drone-turnaround 5"
    assert pdsbench("solve", ORDERS, *flags.split(), *QUICK, "--out", tmp_path / "plan.csv").exit_code == 0
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert (len(rows), "Market café" in [row["name"] for row in rows]) == (12, True)
    assert [heading for heading in rows[0] if "weight" in heading] == ["weight"]
    assert all((row["earliest"] or "08:00") <= row["start"] <= (row["latest"] or "12:30") for row in rows)


@pytest.mark.parametrize("city", ["buffalo-50", "buffalo-100", "seattle-25", "seattle-100"])
def test_a_road_plan_goes_out_as_xlsx_and_checks_with_the_same_makespan(published_data, tmp_path, city):
    folder, plan = published_data / "roads" / city, tmp_path / "plan.xlsx"
    if not folder.exists():
        pytest.skip("needs `pdsbench fetch roads`")
    matrix = folder / "tbl_truck_travel_data_PG.csv"
    day = folder / "tbl_locations.csv", "--truck-matrix", matrix, "--payload", 5, "--json"
    solved = json.loads(pdsbench("solve", *day, *QUICK, "--out", plan).stdout)
    assert json.loads(pdsbench("check", *day, plan).stdout)["makespan"] == solved["makespan"] > 0
