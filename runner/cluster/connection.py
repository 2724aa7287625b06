"""The settings with which a private Ray starts on loopback, or a cluster is joined."""

import contextlib
import logging
import os
import secrets
import shlex
import site
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from instance_gen import InputError
from runner.cluster import janitor
from runner.worker.process import ONE_THREAD, USER_HOME_VARIABLE
from solvers.internal import cache_root

# Ray adds about 70 bytes to its folder for a socket, whose whole path may have 103.
LONGEST_TEMP_PATH = 16
OBJECT_STORE_BYTES = 2**30
CONNECT_SECONDS = 10
START_ATTEMPTS = 3
"""A node gives up when its agents take 15 s to load, as from a cold disk. They load faster next time."""

EVERY_RAY = {
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "http://127.0.0.1:9/",
    # Under `uv run`, Ray would upload the current folder and build a new environment from it.
    "RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0",
}
LOOPBACK = {"RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0"}
# Ray would add 15, and any other process could then take the core of a timed run.
SAME_NICENESS = {"RAY_worker_niceness": "0"}
# Ray's housekeeping shares the solvers' cores, and one machine with long-lived actors needs little of it.
LESS_HOUSEKEEPING = {
    "RAY_enable_metrics_collection": "0",
    "RAY_task_events_report_interval_ms": "0",
    "RAY_raylet_report_resources_period_milliseconds": "1000",
    "RAY_raylet_check_gc_period_milliseconds": "1000",
    "RAY_object_manager_timer_freq_ms": "1000",
    "RAY_kill_idle_workers_interval_ms": "2000",
    "RAY_gcs_pull_resource_loads_period_milliseconds": "5000",
    "RAY_memory_monitor_refresh_ms": "0",  # The workers' own guards know which run is to blame.
    "RAY_event_stats": "0",
    "REPORTER_UPDATE_INTERVAL_MS": "600000",
}


def loopback_settings(folder: Path) -> dict[str, str]:
    """The environment in which Ray listens on loopback only and contacts nothing else."""
    # Without this file in its HOME, a head node asks cloud metadata addresses where it is.
    (folder / "ray_bootstrap_config.yaml").write_text("{}\n")
    return {
        **EVERY_RAY,
        **ONE_THREAD,
        **LOOPBACK,
        "RAY_raylet_start_wait_time_s": "60",  # Its own 30 s are too few on a busy machine.
        "RAY_AUTH_MODE": "token",
        "RAY_AUTH_TOKEN": secrets.token_hex(32),
        "HOME": str(folder),
        "TMPDIR": str(folder),
        "RAY_TMPDIR": str(folder),
        USER_HOME_VARIABLE: str(Path.home()),
        "PYTHONUSERBASE": site.getuserbase(),
        "PDSBENCH_CACHE": str(cache_root()),
        # A proxy named in the environment would be sent Ray's traffic to itself.
        "no_grpc_proxy": "127.0.0.1,::1,localhost",
    }


def private_settings(folder: Path) -> dict[str, str]:
    return loopback_settings(folder) | janitors_mark(folder) | LESS_HOUSEKEEPING | SAME_NICENESS


def joined_settings(address: str) -> dict[str, str]:
    return EVERY_RAY | (LOOPBACK if _check_address(address) else {})


def start_private_ray(cores: int) -> None:
    """Only in a process that was started with `private_settings`."""
    for attempts_left in reversed(range(START_ATTEMPTS)):
        try:
            _connect(
                address="local",
                num_cpus=cores,
                num_gpus=0,
                include_dashboard=False,
                object_store_memory=OBJECT_STORE_BYTES,
                runtime_env=_runtime_env(),
                _temp_dir=os.environ["RAY_TMPDIR"],
            )
            break
        except Exception:  # Ray has no narrower type for a start that times out.
            if not attempts_left:
                raise
            _end_children()
    _end_unused_services()


def join_ray(address: str) -> None:
    """Only in a process that was started with `joined_settings`."""
    _connect(address=address)


def _connect(**options: Any) -> None:
    import ray

    ray.init(logging_level=logging.ERROR, log_to_driver=False, **options)


def _end_children() -> None:
    for child in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            child.kill()


def _end_unused_services() -> None:
    """They poll all the time, and `ray.init` has no switch for them."""
    from ray._private import worker

    node: Any = getattr(worker, "_global_node", None)
    for service in ("log_monitor", "monitor", "dashboard"):
        with contextlib.suppress(AttributeError):  # With another Ray's internals, they merely stay.
            getattr(node, f"kill_{service}")(check_alive=False)


def janitors_mark(folder: Path) -> dict[str, str]:
    # Without SPT_NOENV, the titles that Ray gives its processes overwrite their environment.
    return {janitor.MARK: str(folder), "SPT_NOENV": "1"}


@contextlib.contextmanager
def short_temp_folder() -> Iterator[Path]:
    """A folder for Ray. The janitor removes it when the block ends, or this process does."""
    parent = tempfile.gettempdir()
    if len(os.fsencode(parent)) > LONGEST_TEMP_PATH or shlex.quote(parent) != parent:
        parent = "/tmp"
    folder, owner = Path(tempfile.mkdtemp(prefix="pds-", dir=parent)), os.getpid()
    process = subprocess.Popen(
        [sys.executable, "-P", janitor.__file__, folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        yield folder
    finally:
        if os.getpid() == owner:
            process.communicate(b"\n")  # Closing would not do: a forked process may hold the pipe too.


def _runtime_env() -> dict[str, str] | None:
    """Ray hands Python's path to a shell unquoted, which fails if it holds a space."""
    quoted = shlex.quote(sys.executable)
    return None if quoted == sys.executable else {"py_executable": quoted}


def _check_address(address: str) -> bool:
    """Whether the head is on loopback. Ray itself would retry a wrong address for minutes."""
    if address == "auto":
        return os.environ.get("RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER") == "0"
    host, _, port = address.rpartition(":")
    if "://" in address or not host or not port.isdecimal() or int(port) >= 2**16:
        raise InputError(
            f"The address {address!r} must be `auto` or the head node's HOST:PORT, "
            "and the command must run on a node of the cluster."
        )
    try:
        with socket.create_connection((host.strip("[]"), int(port)), CONNECT_SECONDS) as head:
            return head.getpeername()[0] in ("127.0.0.1", "::1")
    except (OSError, UnicodeError) as error:
        raise InputError(f"No Ray cluster answers at {address}: {error}.") from error
