"""cluster.yaml on a head and two workers. The head shares its home with one of them."""

import contextlib
import shutil

import yaml
from campaign import ROOT, confirm_complete, documented_commands, runs_by_host, write_campaign
from hosts import Host, confirm, wait_for, was_slow

HOMES = {"head": "shared", "node1": "shared", "node2": "own"}
SSHD = (
    "mkdir /run/sshd && /usr/sbin/sshd -f /dev/null -h /mnt/etc/host_key -o UsePAM=no -o StrictModes=no "
    "-o PasswordAuthentication=no -o AuthorizedKeysFile=/mnt/homes/laptop/.ssh/id_ed25519.pub"
)


def filled_in(text):
    """`ray stop` ends processes by their names, so no test runs it, nor `ray down`, which calls it."""
    config = yaml.safe_load(text)
    config["auth"]["ssh_user"] = "root"
    for key in ("head_start_ray_commands", "worker_start_ray_commands"):
        config[key] = [f"{command} --num-cpus=1" for command in config[key] if "ray stop" not in command]
    return yaml.safe_dump(config)


def steps():
    commands = documented_commands("A lab's machines over SSH")
    verbs = [" ".join(command.split()[:2]) for command in commands]
    assert verbs == ["pip wheel", "ray up", "ray rsync-up", "ray exec", "ray rsync-down", "ray down"], verbs
    assert not any("stop" in command for command in commands)
    return commands[1:-1]


def check(work, laptop):
    up, send, run, fetch = steps()
    write_campaign(work, laptop.home)
    shutil.rmtree(laptop.home / "dist", ignore_errors=True)
    shutil.copytree(work / "dist", laptop.home / "dist")
    (laptop.home / "cluster.yaml").write_text(filled_in((ROOT / "cluster.yaml").read_text()))
    laptop.run(
        "for key in ~/.ssh/id_ed25519 /mnt/etc/host_key; do mkdir -p ~/.ssh; "
        "test -f $key || ssh-keygen -q -t ed25519 -N '' -f $key; done"
    )
    with contextlib.ExitStack() as stack:

        def boot(name):
            host = stack.enter_context(Host(work, name, HOMES[name]))
            host.run(SSHD)
            return host

        head, node1, node2 = map(boot, HOMES)
        live = head.home / "results"
        shutil.rmtree(live, ignore_errors=True)
        laptop.run(up)
        laptop.run(send)
        running = laptop.start(run)

        def runs():
            assert running.poll() is None, "the step that runs the campaign returned early"
            return runs_by_host(live)

        wait_for("all three hosts have stored runs", lambda: len(runs()) == 3)
        confirm("both workers came up after a start that was too slow", all(map(was_slow, (node1, node2))))
        versions = {host.ask("pip freeze --exclude pdsbench") for host in (head, node2)}
        pins = {
            file.read_text() for host in (head, node2) for file in host.home.glob("pdsbench-cluster/pins/*")
        }
        confirm(
            "a worker with its own home has the head's versions",
            {*map(str.strip, pins)} >= versions and len(versions) == 1,
        )
        left = node1.attempts_to_leave()
        node1.end()
        wait_for("node1 is ended, and the launcher misses it", lambda: "Lost a worker on node1" in _log(head))
        before, node1 = runs()["node1"], boot("node1")
        wait_for("node1 is booted again, and works", lambda: runs()["node1"] > before)
        (work / "hurry").touch()
        laptop.finish(running)
        laptop.run(fetch)
        confirm_complete(laptop.home / "results", [head, node1, node2])
        left += sum(host.attempts_to_leave() for host in (laptop, head, node1, node2))
        confirm("nothing addressed a host beyond the bridge", not left)


def _log(head):
    return (head.home / "run.log").read_text()
