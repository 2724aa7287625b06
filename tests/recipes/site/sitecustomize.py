"""Loaded by every Python on a test host.

Even when it is told its address, Ray looks it up by opening a socket toward a public one. Here it looks
toward the test hosts' own bridge.

After a node has booted, Ray's agent first loads too slowly, as from a cold shared disk.
"""

import os
import sys
import time
from importlib.machinery import PathFinder
from pathlib import Path


class AimAtTheBridge:
    @staticmethod
    def find_spec(name, path, target=None):
        if name != "ray._private.services":
            return None
        spec = PathFinder.find_spec(name, path)
        load = spec.loader.exec_module

        def load_and_aim(module):
            load(module)
            look_up, bridge = module.node_ip_address_from_perspective, f"{os.environ['TEST_BRIDGE']}:9"
            module.node_ip_address_from_perspective = lambda address=None: look_up(address or bridge)

        spec.loader.exec_module = load_and_aim
        return spec


sys.meta_path.insert(0, AimAtTheBridge)

is_agent = any(part.endswith("dashboard/agent.py") for part in sys.orig_argv[:3])
if is_agent and os.uname().nodename.startswith("node") and not Path("/tmp/was-slow").exists():
    Path("/tmp/was-slow").touch()
    time.sleep(20)
