"""Users' functions and programs under a real supervisor, which needs no Ray."""

import json

import pytest

from runner.planning.shipping import ship_command, ship_function
from support.campaigns import ALL_BY_TRUCK


def test_a_programs_log_is_passed_over_and_its_json_may_span_lines(run_script, instance):
    printed = json.dumps({"trucks": [[1, "2", 3]], "lower_bound": 1, "iterations": 9}, indent=2)
    result = run_script(f"print('starting'); print({printed!r}); print('bye')").result
    assert (result.status, result.lower_bound, result.iterations) == ("feasible", 1, 9)
    assert result.makespan == pytest.approx(instance.truck_times[[0, 1, 2, 3], [1, 2, 3, 0]].sum())


def test_placeholders_are_filled_in_and_no_shell_reads_them(run_script):
    text = "two words; $HOME * 'quoted'"
    result = run_script(
        "sys.exit(repr(sys.argv[3:]))", "--seed={seed}", "{budget}", "{note}", params={"note": text}
    ).result
    assert result.error == f"the command exited with code 1: {['--seed=7', '60', text]!r}"


@pytest.mark.parametrize(
    ("script", "status", "reason"),
    [
        (f"{ALL_BY_TRUCK}; sys.exit(3)", "failed", "exited with code 3"),
        ("pass", "timeout", "no solution"),
        ("""print('{"trucks": [[1, 2]]}')""", "invalid", "not served: 3"),
        ("""print('{"trucks": [[1, 2, 3, 9]]}')""", "invalid", "9 is not a customer"),
        ("""print('{"trucks": [1, 2, 3]}')""", "invalid", "one list of ids for each vehicle"),
        ("""print('{"trucks": [[1, 2, 3]], "makespan": NaN}')""", "invalid", "must be a finite number"),
        ("""print('{"trucks": [[1, 2, 3]], "lower_bound": 1e9}')""", "invalid", "above the solution's"),
        ("""print('{"trucks": [[1, 2')""", "invalid", "broken JSON"),
    ],
)
def test_a_faulty_program_gives_no_makespan(run_script, script, status, reason):
    result = run_script(script).result
    assert (result.status, result.makespan) == (status, None)
    assert reason in result.error


def test_a_program_is_held_to_the_time_limit(run_script):
    result = run_script(f"{ALL_BY_TRUCK}; import time; time.sleep(3600)", time_limit=0.5).result
    assert (result.status, result.makespan) == ("timeout", None)


def test_a_program_is_held_to_the_memory_limit(run_script):
    result = run_script("hoard = b'x' * 200 * 2**20; import time; time.sleep(3600)", memory_limit=100).result
    assert "passed the memory limit of 100 MB" in result.error


def test_a_program_that_is_not_installed_is_named(run, tmp_path):
    result = run(ship_command(["no-such-solver", "{instance}"], {}, [], tmp_path)).result
    assert result.error == "cannot start no-such-solver: No such file or directory"


def test_a_function_travels_with_its_imports_and_files_and_loads_outside_its_limits(run, tmp_path):
    (tmp_path / "helper.py").write_text(
        "import json, time; time.sleep(3); TOUR = json.load(open('tour.json'))"
    )
    (tmp_path / "tour.json").write_text("[3, 2, 1]")
    (tmp_path / "runner.py").write_text(
        "from helper import TOUR\nfrom solvers import Solution\n"
        "def solve(instance, params, clock, seed, report): report(Solution([TOUR]))"
    )
    code = ship_function("runner.py:solve", ["*.json"], tmp_path)
    for path in list(tmp_path.iterdir()):
        path.unlink()
    assert run(code, time_limit=2.9).result.status == "feasible"


def test_a_function_that_cannot_be_imported_says_why(run, tmp_path):
    (tmp_path / "mine.py").write_text("import not_installed\ndef solve(*arguments): pass")
    result = run(ship_function("mine.py:solve", [], tmp_path)).result
    assert "could not load the solver: ModuleNotFoundError" in result.error
