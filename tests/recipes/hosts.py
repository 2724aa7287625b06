"""Test hosts on a bridge with no route out. Each has its own network, processes, mounts and name.

Every host sees the work folder as /mnt, and one of the folders in /mnt/homes as its home, /mnt/home.
"""

import itertools
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil

BRIDGE = "192.0.2.1"
ADDRESSES = {"laptop": "192.0.2.2", "head": "192.0.2.10", "node1": "192.0.2.11", "node2": "192.0.2.12"}
PYTHON = Path(sys._base_executable).resolve()
PATIENCE_SECONDS = 1200
ENVIRONMENT = {
    "HOME": "/mnt/home",
    "PATH": "/mnt/bin:/usr/sbin:/usr/bin:/sbin:/bin",
    "TERM": "xterm",
    "LANG": "C.UTF-8",
    "PIP_NO_INDEX": "1",
    "PIP_FIND_LINKS": "/mnt/wheels",
    "PIP_COMPILE": "0",
    "PYTHONPATH": "/mnt/site",
    "TEST_BRIDGE": BRIDGE,
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "http://127.0.0.1:9/",
    "RAY_raylet_start_wait_time_s": "40",  # All hosts share this machine's cores.
    "SLURM_CONF": "/mnt/slurm/slurm.conf",
}
BOOT = """
hostname "$1"
mount --bind "$0" /mnt
mount --bind "/mnt/homes/$2" /mnt/home
for file in hosts passwd nsswitch.conf resolv.conf; do mount --bind "/mnt/etc/$file" "/etc/$file"; done
for folder in /tmp /run /dev/shm; do mount -t tmpfs none $folder; done
ip link set lo up
echo booted
while :; do sleep 3600 & wait; done
"""
_links = itertools.count()


def lay_out(work):
    """The bridge, and the files that all hosts share. Names are looked up in /etc/hosts alone."""
    assert list(psutil.net_if_addrs()) in ([], ["lo"]), "this must run in a network namespace of its own"
    ip("link add hub type bridge", f"address add {BRIDGE}/24 dev hub", "link set hub up")
    for folder in ("etc", "home", "homes", "bin", "logs"):
        (work / folder).mkdir(exist_ok=True)
    names = "".join(
        f"{address} {name}\n" for name, address in {"localhost": "127.0.0.1", **ADDRESSES}.items()
    )
    users = [line for line in Path("/etc/passwd").read_text().splitlines() if not line.startswith("root:")]
    exports = (f"export {name}={shlex.quote(value)}\n" for name, value in ENVIRONMENT.items())
    (work / "etc/exports").write_text("".join(exports))
    (work / "etc/hosts").write_text(names)
    (work / "etc/passwd").write_text("\n".join(["root:*:0:0::/mnt/home:/bin/bash", *users, ""]))
    (work / "etc/nsswitch.conf").write_text("passwd: files\ngroup: files\nshadow: files\nhosts: files\n")
    (work / "etc/resolv.conf").write_text("nameserver 127.0.0.1\n")
    (work / "bin/python3").unlink(missing_ok=True)
    (work / "bin/python3").symlink_to(PYTHON)
    shutil.copytree(Path(__file__).with_name("site"), work / "site", dirs_exist_ok=True)


def ip(*commands):
    subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)


class Host:
    def __init__(self, work, name, home):
        self.name, self.address, self.home = name, ADDRESSES[name], work / "homes" / home
        self._log, self._link = work / "logs" / f"{name}.log", f"link{next(_links)}"
        self._furnish_home()
        own = ["--net", "--pid", "--mount", "--uts", "--ipc", "--fork", "--mount-proc", "--kill-child"]
        with self._log.open("a") as log:
            boot = ["unshare", *own, "bash", "-ec", BOOT, work, name, home]
            self._unshare = subprocess.Popen(boot, stdout=subprocess.PIPE, stderr=log, env=ENVIRONMENT)
        assert self._unshare.stdout.readline() == b"booted\n", f"{name} did not boot: see {self._log}"
        [self._first] = psutil.Process(self._unshare.pid).children()
        ip(
            f"link add {self._link} type veth peer name eth0 netns {self._first.pid}",
            f"link set {self._link} master hub up",
        )
        self.run(f"ip address add {self.address}/24 dev eth0 && ip link set eth0 up")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.end()

    def start(self, command, output=None):
        enter = ["nsenter", f"--target={self._first.pid}", "--net", "--pid", "--mount", "--uts", "--ipc"]
        with self._log.open("a") as log:
            print("$", command, file=log, flush=True)
            return subprocess.Popen(
                [*enter, "bash", "-c", f"cd; . ./.bashrc; {command}"],
                env=ENVIRONMENT,
                stdin=subprocess.PIPE,
                stdout=output or log,
                stderr=log,
                text=True,
            )

    def run(self, command):
        self.finish(self.start(command))

    def finish(self, process):
        code = process.wait(PATIENCE_SECONDS)
        assert code == 0, f"on {self.name}, `{process.args[-1]}` ended with {code}: see {self._log}"

    def ask(self, command):
        return self.start(command, subprocess.PIPE).communicate(timeout=PATIENCE_SECONDS)[0].strip()

    def attempts_to_leave(self):
        """How often something here addressed a host beyond the bridge."""
        names, counts = Path(f"/proc/{self._first.pid}/net/snmp").read_text().splitlines()[:2]
        return int(counts.split()[names.split().index("OutNoRoutes")])

    def end(self):
        """As in a power cut: the others hear nothing. Its first process takes all the rest along."""
        if self._unshare.poll() is None:
            ip(f"link delete {self._link}")
            self._first.kill()
            self._unshare.wait()

    def _furnish_home(self):
        self.home.mkdir(exist_ok=True)
        if not (self.home / ".bashrc").exists():
            (self.home / ".bashrc").write_text(". /mnt/etc/exports\n")
            (self.home / "ray_bootstrap_config.yaml").write_text("{}\n")


def was_slow(host):
    """Whether site/sitecustomize.py has held up Ray's agent there."""
    return bool(host.ask("ls /tmp/was-slow"))


def wait_for(what, condition):
    began = time.monotonic()
    while not condition():
        assert time.monotonic() < began + PATIENCE_SECONDS, f"waited in vain for {what}"
        time.sleep(3)
    print(f"      after {time.monotonic() - began:.0f} s: {what}", flush=True)


def confirm(finding, holds):
    print("ok    " if holds else "FAILED ", finding, sep="", flush=True)
    assert holds, finding
