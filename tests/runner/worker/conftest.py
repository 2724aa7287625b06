import sys

import pytest

from instance_gen.internal import to_json
from runner.planning.shipping import ship_command
from runner.worker.messages import Definition, Method, Task
from runner.worker.supervisor import Supervisor
from solvers import Budget
from support.instances import random_instance

PROGRAM = "import os, sys, time; exec(sys.argv[2])"


@pytest.fixture(scope="session")
def instance():
    return random_instance(0, customers=3)


@pytest.fixture(scope="package")
def supervisor():
    supervisor = Supervisor(on_compiling=print)
    yield supervisor
    supervisor.close()


@pytest.fixture
def run(supervisor, instance):
    """Runs a user's solver under a real supervisor, which needs no Ray."""

    def run(
        shipment, params=None, *, on=instance, seconds=60, time_limit=120, memory_limit=None, grace=0, **more
    ):
        method = Method(key="method", solver="own", params=params or {}, code=shipment.code, **more)
        task = Task("id", "instance", "method", 7, Budget(seconds=seconds), time_limit, memory_limit, grace)
        return supervisor.run(task, {"instance": Definition(to_json(on), {}), "method": method})

    return run


@pytest.fixture
def run_script(run, tmp_path):
    """Runs Python code as a program. It travels as a parameter, so that one solver process serves all."""

    def run_script(script, *arguments, params=None, **options):
        params = {"script": script, **(params or {})}
        command = [sys.executable, "-S", "-c", PROGRAM, "{instance}", "{script}", *arguments]
        return run(ship_command(command, params, [], tmp_path), params, **options)

    return run_script
