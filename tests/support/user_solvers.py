"""Users' solvers, sound and faulty, that the runner's tests name in their campaigns."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil

from solvers import Outcome, Solution


def by_truck(instance):
    return Solution([range(1, instance.customers + 1)])


def quick(instance, params, clock, seed, report):
    report(by_truck(instance))


def busy(instance, params, clock, seed, report):
    report(by_truck(instance))
    while not clock.expired():
        pass


def logged(instance, params, clock, seed, report):
    """Notes each start in the folder `log`, and waits while that holds `hold` or `hold-SEED`."""
    log, node = Path(params["log"]), os.environ.get("TEST_NODE", "0")
    report(by_truck(instance))
    with (log / "starts").open("a") as starts:
        starts.write(f"{seed} {node}\n")
    time.sleep(params.get("sleep", 0))
    while (log / "hold").exists() or (log / f"hold-{seed}").exists():
        time.sleep(0.02)
    if (log / f"fail-{seed}").exists():
        raise RuntimeError("told to fail")
    return Outcome(counters={"node": int(node)})


def observant(instance, params, clock, seed, report):
    report(by_truck(instance))
    seen = {"name": len(instance.name), "attributes": len(instance.attributes)}
    return Outcome(counters={**seen, "threads": int(os.environ["OMP_NUM_THREADS"])})


def sleeps(instance, params, clock, seed, report):
    report(by_truck(instance))
    time.sleep(0.4)


def raises(instance, params, clock, seed, report):
    report(by_truck(instance))
    raise ZeroDivisionError("[bold]no luck")


def exits(instance, params, clock, seed, report):
    sys.exit(0)


def crashes(instance, params, clock, seed, report):
    ctypes.string_at(0)


def hangs_in_compiled_code(instance, params, clock, seed, report):
    """PyDLL keeps the interpreter's lock, and no signal but SIGKILL gets through."""
    report(by_truck(instance))
    signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    ctypes.PyDLL(None).sleep(3600)


def hoards(instance, params, clock, seed, report):
    report(by_truck(instance))
    hoard = b"x" * 400 * 2**20
    return Outcome(iterations=len(hoard))


def forgets_a_customer(instance, params, clock, seed, report):
    report(Solution([range(2, instance.customers + 1)]))


def boasts(instance, params, clock, seed, report):
    report(by_truck(instance), 1e-3)


def says_nothing(instance, params, clock, seed, report):
    pass


def loses_its_worker(instance, params, clock, seed, report):
    """Ends the Ray worker that started it, on each of its first `times` attempts."""
    attempts = Path(params["log"]) / f"attempts-{params['times']}"
    with attempts.open("a") as file:
        file.write("x")
    if len(attempts.read_text()) <= params["times"]:
        psutil.Process().parent().kill()
        time.sleep(3600)
    report(by_truck(instance))


def leaves_a_process(instance, params, clock, seed, report):
    report(by_truck(instance))
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(3600)"])
    return Outcome(counters={"pid": child.pid})
