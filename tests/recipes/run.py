"""Runs the recipes of docs/clusters.md for real, against test hosts in namespaces of this machine.

python tests/recipes/run.py [ssh] [slurm] [--work FOLDER]

It needs Linux, root, two cores, and Debian's openssh-server, rsync, tmux, munge, slurmctld, slurmd and
slurm-client, whose services need not run. Only the wheels are fetched; the rest has no route out.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import over_ssh
import under_slurm
from campaign import ROOT
from hosts import ENVIRONMENT, Host, lay_out

RECIPES = {"ssh": over_ssh.check, "slurm": under_slurm.check}
PROGRAMS = ("unshare", "nsenter", "ip", "sshd", "rsync", "tmux", "munged", "slurmctld", "slurmd", "sbatch")
INSTALL = """
test -d /mnt/env || python3 -m venv /mnt/env
/mnt/env/bin/pip install --quiet --force-reinstall --no-deps /mnt/dist/*.whl
/mnt/env/bin/pip install --quiet /mnt/dist/*.whl
grep -q /mnt/env .bashrc || echo 'export PATH=/mnt/env/bin:$PATH' >>.bashrc
"""


def build_wheels(work):
    shutil.rmtree(work / "dist", ignore_errors=True)
    wheel = [sys.executable, "-m", "pip", "wheel", "--quiet", "--wheel-dir"]
    subprocess.run([*wheel, work / "dist", "--no-deps", ROOT], check=True)
    if not (work / "wheels").exists():
        subprocess.run([*wheel, work / "wheels", *(work / "dist").iterdir()], check=True)


def run_isolated(work, recipes):
    """When the first process of these namespaces ends, however it ends, every test host goes with it."""
    unshare = ["unshare", "--net", "--pid", "--mount", "--fork", "--mount-proc", "--kill-child"]
    return subprocess.run(
        [*unshare, sys.executable, __file__, *recipes, "--work", work, "--inside"]
    ).returncode


def check(work, recipes):
    lay_out(work)
    for name in recipes:
        print(f"{name}:", flush=True)
        with Host(work, "laptop", "laptop") as laptop:
            laptop.run(f"set -e; {INSTALL}")
            RECIPES[name](work, laptop)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("recipes", nargs="*", help="ssh, slurm, or by default both")
    parser.add_argument("--work", type=Path, help="keep the wheels, homes and logs here, and use them again")
    parser.add_argument("--inside", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    recipes = arguments.recipes or list(RECIPES)
    if unknown := set(recipes) - set(RECIPES):
        parser.error(f"there is no recipe {unknown.pop()}")
    if arguments.inside:
        return check(arguments.work, recipes)
    missing = [name for name in PROGRAMS if not shutil.which(name, path=ENVIRONMENT["PATH"])]
    if missing or os.geteuid():
        parser.error(f"this needs {', '.join(missing) or 'root'}")
    work = (arguments.work or Path(tempfile.mkdtemp(prefix="pdsbench-recipes-"))).resolve()
    work.mkdir(parents=True, exist_ok=True)
    build_wheels(work)
    code = run_isolated(work, recipes)
    if not code and not arguments.work:
        shutil.rmtree(work)
    return code


if __name__ == "__main__":
    sys.exit(main())
