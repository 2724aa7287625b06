"""cluster.sbatch on two nodes: cancelled, submitted again, out of time, requeued and finished."""

import contextlib
import secrets
import shutil

from campaign import (
    ROOT,
    SEEDS,
    confirm_complete,
    counted_values,
    documented_commands,
    query,
    runs_by_host,
    write_campaign,
)
from hosts import Host, confirm, wait_for, was_slow

CORES = 2
CONFIG = f"""
ClusterName=test
SlurmctldHost=laptop
SlurmUser=root
AuthInfo=cred_expire=30
MessageTimeout=60
StateSaveLocation=/run/slurm
SlurmdSpoolDir=/run/slurm
SlurmctldLogFile=/mnt/logs/slurmctld.log
SlurmdLogFile=/mnt/logs/slurmd-%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SchedulerParameters=sched_interval=5
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node[1-2] Sockets=1 CoresPerSocket={CORES} ThreadsPerCore=1
PartitionName=all Nodes=ALL Default=YES
"""
MUNGE = (
    "mkdir /run/slurm /run/munge && munged --force --key-file=/mnt/slurm/munge.key "
    "--log-file=/run/munge/log --seed-file=/run/munge/seed"
)
STORED = "SELECT seed, status, epoch(finished_at) FROM runs"


def check(work, laptop):
    write_campaign(work, laptop.home)
    shutil.copy(ROOT / "cluster.sbatch", laptop.home)
    (work / "slurm").mkdir(exist_ok=True)
    (work / "slurm/slurm.conf").write_text(CONFIG)
    (work / "slurm/munge.key").write_bytes(secrets.token_bytes(128))
    (work / "slurm/munge.key").chmod(0o600)
    laptop.run(f"rm -f slurm-*.out; {MUNGE} && slurmctld")
    with contextlib.ExitStack() as stack:
        nodes = [stack.enter_context(Host(work, name, "laptop")) for name in ("node1", "node2")]
        for node in nodes:
            node.run(f"{MUNGE} && slurmd")
        _run_jobs(work, laptop, nodes)
        wait_for(
            "no process of the job is left",
            lambda: not any(node.ask("pgrep -f '[/]mnt/env'") for node in nodes),
        )
        left = sum(host.attempts_to_leave() for host in (laptop, *nodes))
        confirm("nothing addressed a host beyond the bridge", not left)


def _run_jobs(work, laptop, nodes):
    [documented] = documented_commands("Slurm")
    submit = documented.replace(
        "--nodes 4 --cpus-per-task 32", f"--parsable --nodes 2 --cpus-per-task {CORES}"
    )
    folder = laptop.home / "results"

    def state():
        return laptop.ask(f"squeue --noheader --states=all --jobs={job} --format=%T")

    def wait_for_both_nodes():
        before = runs_by_host(folder)

        def both_work():
            assert state() in ("PENDING", "RUNNING", "COMPLETING"), f"see {laptop.home}/slurm-{job}.out"
            return all(runs_by_host(folder).get(node.name, 0) > before.get(node.name, 0) for node in nodes)

        wait_for(f"job {job} has stored runs from both nodes", both_work)

    job = laptop.ask(submit)
    wait_for_both_nodes()
    confirm("both nodes came up after a start that was too slow", all(map(was_slow, nodes)))
    laptop.run(f"scancel {job}")
    wait_for("the job is cancelled", lambda: state() == "CANCELLED")
    saved = query(folder, STORED)
    confirm(
        f"it saved {len(saved)} runs of {SEEDS}, and no failure", {run[1] for run in saved} == {"feasible"}
    )

    job = laptop.ask(submit)
    wait_for_both_nodes()
    laptop.run(f"scancel --batch --signal=USR1 {job}")
    wait_for("warned of its time limit, the job requeued itself", lambda: state() == "PENDING")
    saved = {*saved, *query(folder, STORED)}
    wait_for_both_nodes()
    (work / "hurry").touch()
    wait_for("the job has ended", lambda: state() not in ("RUNNING", "COMPLETING"))
    confirm("it completed", state() == "COMPLETED")
    confirm_complete(folder, nodes)
    confirm(f"none of the {len(saved)} earlier runs was done again", saved <= set(query(folder, STORED)))
    confirm(f"every run could use its node's {CORES} cores", counted_values(folder, "cores") == {CORES})
