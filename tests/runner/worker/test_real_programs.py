"""Solvers as people write them: late, noisy, and careless with files and processes."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from instance_gen import Instance, Rules
from runner.planning.shipping import ship_command, ship_function
from runner.worker.excerpt import LOG_END_BYTES
from support.campaigns import ALL_BY_TRUCK, is_alive, wait_until

# Leaves its parent, its process group, its session and its environment, and says who it is.
DETACH = "print(subprocess.getoutput('env -i setsid sleep 600 >/dev/null 2>&1 & echo $!'), flush=True)"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs setsid")


@pytest.fixture
def function(tmp_path):
    def function(body, *files):
        (tmp_path / "mine.py").write_text(
            "import ctypes, os, subprocess, sys\nfrom solvers import Solution\n"
            "def solve(instance, params, clock, seed, report):\n"
            f"    report(Solution([[1, 2, 3]]))\n    {body}\n"
        )
        return ship_function("mine.py:solve", files, tmp_path)

    return function


def wait_for_the_end_of(pid):
    wait_until(lambda: not (psutil.pid_exists(pid) and is_alive(psutil.Process(pid))), "its end", seconds=60)


def test_a_late_solution_counts_only_with_grace_and_the_error_says_so(run_script):
    late = f"time.sleep(0.2); {ALL_BY_TRUCK}"
    refused, counted = (run_script(late, seconds=0.1, grace=grace).result for grace in (0, 60))
    assert refused.status == "timeout"
    assert re.search(r"one came after \d+\.\d+ s.*`grace: \d+`", refused.error)
    assert (counted.status, counted.late) == ("feasible", True)
    assert counted.trace[0][0] >= 0.2


def test_a_program_sees_nothing_that_an_earlier_run_left(run_script):
    script = f"""
for path in ("answer", "../above", sys.argv[1] + ".sol", os.environ["TMPDIR"] + "/answer"):
    open(path, "x")
os.makedirs("deep/er")
assert os.path.getsize(sys.argv[1])
if sys.argv[3] == "True":
    open(sys.argv[1], "w")
{ALL_BY_TRUCK}"""
    for spoils_its_instance in ("False", "True", "False"):
        assert run_script(script, "{spoil}", params={"spoil": spoils_its_instance}).result.error is None


def test_a_function_finds_its_own_files_as_they_were_shipped(run, function, tmp_path):
    (tmp_path / "state").write_text("0")
    shipment = function(
        "open('new', 'x'); print(open('state').read()); open('state', 'w').write('1')", "state"
    )
    assert [run(shipment).log for _ in range(2)] == ["0\n", "0\n"]


@pytest.mark.parametrize(
    "line", ['{"iter": 1, "temp": nan}', '{"trucks": 3, "iterations": "many"}', '{"lower_bound": -inf}']
)
def test_a_log_line_that_looks_like_json_is_only_logged(run_script, line):
    finished = run_script(f"print({line!r}); {ALL_BY_TRUCK}; print({line!r})")
    assert (finished.result.status, finished.result.lower_bound) == ("feasible", None)
    assert finished.log.count(line) == 2


@pytest.mark.parametrize("background", ["sleep 600", "yes"])
def test_a_child_that_holds_the_output_does_not_delay_the_run(run_script, background):
    assert (
        run_script(f"{ALL_BY_TRUCK}; os.system('{background} &')", time_limit=30).result.status == "feasible"
    )


@pytest.mark.parametrize("stream", [1, 2])
def test_a_flood_of_output_costs_neither_memory_nor_disk(run_script, supervisor, stream):
    script = f"""
os.write({stream}, b"first")
for _ in range(200):
    os.write({stream}, b"x" * 2**20)
os.write({stream}, b"last\\n")
status = open(f"/proc/{{os.getppid()}}/status").read() if sys.platform == "linux" else "VmHWM: 0"
assert int(status.split("VmHWM:")[1].split()[0]) < 180_000
assert sum(os.path.getsize(f"{{at}}/{{name}}") for at, _, names in os.walk("..") for name in names) < 10**5
{ALL_BY_TRUCK}"""
    finished = run_script(script, memory_limit=100)
    assert finished.result.error is None
    assert re.match(r"firstx+\n\[\.\.\. 209,6\d\d,\d{3} bytes left out \.\.\.\]\nx+", finished.log)
    assert "last" in finished.log and len(finished.log) < 2 * LOG_END_BYTES + 100


def test_the_log_of_a_killed_program_is_kept_and_the_next_run_has_its_own(run_script):
    killed = run_script("os.write(2, b'stuck \\xff'); hoard = b'x' * 2**27; time.sleep(600)", memory_limit=60)
    assert (killed.result.status, killed.log) == ("failed", "stuck \ufffd")
    assert run_script("pass").log is None


def test_a_function_leaves_what_python_and_c_printed_and_its_whole_traceback(run, function):
    body = "print('out'); print('err', file=sys.stderr); ctypes.CDLL(None).puts(b'C'); int('x' * 150)"
    finished = run(function(body))
    assert finished.log == "out\nerr\nC\n"
    assert re.search(r'mine.py", line 5, in solve\n.*\nValueError: .*x{150}', finished.traceback, re.DOTALL)


@linux_only
@pytest.mark.parametrize("ending", ["pass", "os._exit(1)"])
def test_a_detached_child_of_a_function_ends_with_its_run(run, function, ending):
    wait_for_the_end_of(int(run(function(f"{DETACH}; {ending}")).log))


@linux_only
def test_a_detached_child_of_a_program_ends_with_its_run(run_script):
    wait_for_the_end_of(int(run_script(f"import subprocess; {DETACH}").log))


@linux_only
def test_a_detached_child_ends_when_the_worker_and_the_solver_are_killed():
    worker = """
import sys, time
from runner.worker.process import SolverProcess
import runner.worker.process as process
process._BOOTSTRAP = process._BOOTSTRAP.partition("from runner.worker.child")[0] + sys.argv[1]
solver = SolverProcess({})
while not (log := solver.take_log()):
    time.sleep(0.02)
print(solver.handle.pid, log, flush=True)
time.sleep(600)"""
    solver = f"import subprocess, time; {DETACH}; time.sleep(600)"
    with subprocess.Popen([sys.executable, "-c", worker, solver], stdout=subprocess.PIPE) as process:
        solver_pid, detached_pid = map(int, process.stdout.readline().split())
        psutil.Process(solver_pid).kill()
        process.kill()
    wait_for_the_end_of(detached_pid)


def test_a_thread_that_a_function_leaves_does_not_meet_the_next_run(run, function):
    start = "threading.Thread(target=threading.Event().wait, daemon=True).start()"
    shipment = function(f"import threading; print(threading.active_count()); {start}")
    assert [run(shipment).log for _ in range(2)] == ["1\n", "1\n"]


@pytest.mark.parametrize(
    "script",
    [
        "print({'trucks': [[1, 2, 3]]})",
        f"print('best:', end=' '); {ALL_BY_TRUCK}",
        f"sys.stdout = sys.stderr; {ALL_BY_TRUCK}",
    ],
)
def test_a_program_that_prints_its_solution_in_another_way_is_told_how(run_script, script):
    result = run_script(script).result
    assert result.status == "timeout" and "No line of its standard output started with JSON" in result.error


def test_a_variant_has_its_own_variables(run, run_script, function):
    show = "print(os.environ.get('LEVEL'), os.environ['PATH'].split(':')[0], os.environ['OMP_NUM_THREADS'])"
    env = {"LEVEL": "3", "PATH": "/opt/mine:$PATH", "OMP_NUM_THREADS": "2"}
    assert run_script(show, env=env).log == run(function(show), env=env).log == "3 /opt/mine 2\n"
    assert run_script(show).log.startswith("None ")


def test_the_head_and_the_binary_matrix_hold_all_that_the_json_does(run, tmp_path):
    times = np.array([[0, 1.5, 2], [3, 0, 4], [5, 1 / 3, 0]])
    instance = Instance(times, np.ones(3), np.ones(3), rules=Rules(objective="cost", truck_distances=times.T))
    files = ["{instance}", "{instance_head}", "{truck_times}", "{truck_distances}"]
    (copies := tmp_path / "copies").mkdir()
    run(ship_command(["cp", *files, str(copies)], {}, [], tmp_path), on=instance, takes_rules=("cost",))
    matrices = {path.stem: np.fromfile(path, "<f8").reshape(3, 3).tolist() for path in copies.glob("*.f64")}
    whole, head = (json.loads(Path(copies, name).read_text()) for name in ("instance.json", "head.json"))
    assert matrices == {"truck_times": times.tolist(), "truck_distances": times.T.tolist()}
    assert head | matrices == whole and not head.keys() & matrices.keys()


def test_a_parameter_may_have_the_name_of_an_instance_file(run_script):
    assert run_script("print(sys.argv[3])", "{truck_times}", params={"truck_times": "mine"}).log == "mine\n"
