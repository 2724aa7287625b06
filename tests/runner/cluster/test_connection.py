import os
import socket

import pytest

from instance_gen import InputError
from runner import run_campaign
from runner.worker.installation import PACKAGE_ROOT
from support.campaigns import pdsbench, write_campaign

# Ray's first node loses its agent, as it does when that loads too slowly.
FIRST_AGENT_FAILS = """
import os, pathlib, sys
os.environ["RAY_raylet_start_wait_time_s"] = "1"  # Ray then gives up after 30 s, not 60.
mark = pathlib.Path(__file__).with_name("failed")
if any(part.endswith("dashboard/agent.py") for part in sys.orig_argv) and not mark.exists():
    mark.touch()
    os._exit(1)
"""


def test_a_ray_that_fails_to_start_is_started_again(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(FIRST_AGENT_FAILS)
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(PACKAGE_ROOT)])}
    launch = pdsbench(tmp_path, "run", write_campaign(tmp_path), env=env)
    assert launch.returncode == 0, launch.stderr
    assert (tmp_path / "failed").exists()


def test_a_ray_that_does_not_start_gives_one_sentence(tmp_path, monkeypatch):
    (tmp_path / "ray.py").write_text("raise Exception('The current node\\ntimed out during startup.')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("RAY_TEST", "a setting that no warm Ray has")
    with pytest.raises(InputError, match="Ray did not start, so nothing was run: The current node timed out"):
        run_campaign(write_campaign(tmp_path), tmp_path / "out")


def test_an_address_at_which_nothing_listens_is_refused(tmp_path):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Ray cluster answers at {address}"):
            run_campaign(write_campaign(tmp_path), tmp_path / "out", address=address)


@pytest.mark.parametrize("address", ["localhost", "ray://localhost:1", "localhost:99999"])
def test_an_address_of_the_wrong_form_is_refused(tmp_path, address):
    with pytest.raises(InputError, match="HOST:PORT"):
        run_campaign(write_campaign(tmp_path), tmp_path / "out", address=address)
