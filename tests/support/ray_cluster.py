"""A Ray cluster of several nodes on loopback, kept in a process of its own. The head has no cores."""

import contextlib
import json
import os
import subprocess
import sys
from unittest import mock

from runner.cluster.connection import janitors_mark, loopback_settings, short_temp_folder

ANSWER = "cluster: "


class RayCluster:
    def __init__(self, process, env):
        self.env, self._process = env, process
        self.address = self._answer()

    def add_node(self, number, cores=1, **env):
        """Its solvers see `number` as TEST_NODE."""
        self._ask("add", number, cores, {"TEST_NODE": str(number), **env})

    def kill_node(self, number):
        self._ask("kill", number)

    def requested_cores(self):
        """What an autoscaler would find that it has been asked for."""
        return self._ask("requested_cores")

    def _ask(self, *request):
        print(json.dumps(request), file=self._process.stdin, flush=True)
        return self._answer()

    def _answer(self):
        return json.loads(
            next(line for line in self._process.stdout if line.startswith(ANSWER))[len(ANSWER) :]
        )


@contextlib.contextmanager
def ray_cluster():
    with short_temp_folder() as folder:
        env = os.environ | loopback_settings(folder)
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen(
            [sys.executable, "-P", __file__], cwd=folder, env=env | janitors_mark(folder), **pipes
        ) as process:
            yield RayCluster(process, env)
            process.kill()


class Nodes:
    def __init__(self):
        from ray.cluster_utils import Cluster

        self._small, self._nodes = {"object_store_memory": 80 * 2**20}, {}
        checks = {"health_check_period_ms": 1000}  # A killed node is missed after 5 s, and not 15.
        head = {"num_cpus": 0, "include_dashboard": False, "_system_config": checks}
        self.cluster = Cluster(initialize_head=True, head_node_args=head | self._small)

    def add(self, number, cores, env):
        with mock.patch.dict(os.environ, env):
            self._nodes[number] = self.cluster.add_node(num_cpus=cores, **self._small)

    def kill(self, number):
        self.cluster.remove_node(self._nodes.pop(number), allow_graceful=False)

    def requested_cores(self):
        """Ray's two autoscalers each look in a place of their own."""
        from ray.autoscaler.v2.sdk import get_cluster_resource_state

        gcs = self.cluster.head_node.get_gcs_client()
        older = json.loads(gcs.internal_kv_get(b"autoscaler_resource_request", None) or "[]")
        newer = get_cluster_resource_state(gcs).cluster_resource_constraints
        return sum(bundle["CPU"] for bundle in older) + sum(
            each.count * each.request.resources_bundle["CPU"]
            for one in newer
            for each in one.resource_requests
        )


if __name__ == "__main__":
    nodes = Nodes()
    print(ANSWER + json.dumps(nodes.cluster.address), flush=True)
    for action, *arguments in map(json.loads, sys.stdin):
        print(ANSWER + json.dumps(getattr(nodes, action)(*arguments)), flush=True)
