import json

import pytest

from support.files import INPUTS, written
from support.instance_commands import pdsbench

TABLE = "id,x,y,eligible\ndepot,0,0,\n1,3,4,yes\nCafé,1,1,no\n"


def check(folder, solution, *flags):
    text = solution if isinstance(solution, str) else json.dumps(solution)
    return pdsbench("check", written(folder, TABLE), written(folder, text, "solution.json"), *flags)


def test_what_solve_prints_passes_with_the_same_flags_only(tmp_path):
    arguments = INPUTS / "plain.vrp", "--drone-speed", 2
    solution = written(tmp_path, pdsbench("solve", *arguments, "--iterations", 3000, "--json").stdout)
    same, other = pdsbench("check", *arguments, solution), pdsbench("check", arguments[0], solution)
    assert (same.exit_code, other.exit_code) == (0, 1)
    assert "Makespan     49\n" in same.stdout
    assert "other flags" in other.stderr


@pytest.mark.parametrize(
    ("number", "name"), [(1, "Café"), ("1", "Cafe\N{COMBINING ACUTE ACCENT}"), (1.0, "CAFÉ")]
)
def test_the_makespan_is_recomputed_however_the_ids_are_spelt(tmp_path, number, name):
    verdict = json.loads(check(tmp_path, {"trucks": [[name]], "drones": [[number]]}, "--json").stdout)
    assert verdict.items() >= {"valid": True, "makespan": 10, "truck_times": [4], "drone_times": [10]}.items()


@pytest.mark.parametrize(
    ("solution", "problem"),
    [
        ({"trucks": [[1]]}, "not served: Café"),
        ({"trucks": [[1, "Café", 1]]}, "more than once: 1"),
        ({"drones": [[1, "Café"]]}, "not eligible: Café"),
        ({"trucks": [[1], ["Café"]]}, "too many trucks"),
        ({"trucks": [[1, "Café", 9]]}, "9 is not a customer"),
        ({"trucks": [[1, "Café"]], "makespan": 13}, "given as 13 but is 14"),
    ],
)
def test_a_wrong_solution_exits_with_1_and_says_why(tmp_path, solution, problem):
    result = check(tmp_path, solution)
    assert (result.exit_code, "Makespan" in result.stdout) == (1, False)
    assert problem in result.stdout


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"trucks": [[1,\n', "line 2: this is not valid JSON"),
        ("[[1]]", "one JSON object"),
        ('{"truck": [[1]]}', "Did you mean 'trucks'"),
        ('{"trucks": [1, 2]}', "one list of ids for each vehicle"),
        ('{"trucks": [[true]]}', "whole number or a text"),
        ('{"trucks": [[1]], "makespan": NaN}', "finite number"),
    ],
)
def test_a_file_that_is_no_solution_exits_with_2(tmp_path, text, cause):
    result = check(tmp_path, text)
    assert result.exit_code == 2
    assert "solution.json" in result.stderr
    assert cause in result.stderr


def test_a_broken_rule_is_named_and_a_valid_plan_is_written_again_with_its_times(tmp_path):
    plan, out = "vehicle,id\ntruck 1,Café\ntruck 1,1\n", tmp_path / "timed.csv"
    late = check(tmp_path, plan, "--truck-shift", 12, "--out", out)
    assert (late.exit_code, out.exists()) == (1, False)
    assert "truck 1 is home from customer 1 at 14, 2 after its shift ends at 12" in late.stdout
    costed = check(tmp_path, plan, "--objective", "cost", "--truck-cost", 2, "--out", out)
    assert "Makespan     14\nCost         28\n" in costed.stdout
    assert out.read_text(encoding="utf-8-sig").splitlines()[2].endswith(",2,7,14")
