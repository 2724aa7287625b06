"""A Ray cluster of several nodes on loopback, kept in a process of its own. The head has no cores."""

import contextlib
import json
import os
import subprocess
import sys

from runner.cluster.connection import janitors_mark, loopback_settings, short_temp_folder

ANSWER = "cluster: "


class RayCluster:
    def __init__(self, process, env):
        self.env, self._process = env, process
        self.address = self._answer()

    def add_node(self, number, **env):
        """One core, whose solvers see `number` as TEST_NODE."""
        self._ask("add", number, {"TEST_NODE": str(number), **env})

    def kill_node(self, number):
        self._ask("kill", number, {})

    def _ask(self, *request):
        print(json.dumps(request), file=self._process.stdin, flush=True)
        self._answer()

    def _answer(self):
        return next(line for line in self._process.stdout if line.startswith(ANSWER))[len(ANSWER) :].strip()


@contextlib.contextmanager
def ray_cluster():
    with short_temp_folder() as folder:
        env = os.environ | loopback_settings(folder)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(
            [sys.executable, "-P", __file__], cwd=folder, env=env | janitors_mark(folder), **pipes
        ) as process:
            yield RayCluster(process, env)
            process.communicate()


def serve():
    from ray.cluster_utils import Cluster

    small = {"object_store_memory": 80 * 2**20}
    cluster = Cluster(
        initialize_head=True, head_node_args={"num_cpus": 0, "include_dashboard": False, **small}
    )
    nodes, plain = {}, dict(os.environ)
    try:
        print(ANSWER + cluster.address, flush=True)
        for action, number, env in map(json.loads, sys.stdin):
            if action == "add":
                os.environ.update(env)
                nodes[number] = cluster.add_node(num_cpus=1, **small)
                os.environ.clear()
                os.environ.update(plain)
            else:
                cluster.remove_node(nodes.pop(number), allow_graceful=False)
            print(ANSWER + "done", flush=True)
    finally:
        cluster.shutdown()


if __name__ == "__main__":
    serve()
