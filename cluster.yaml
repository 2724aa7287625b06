# A Ray cluster on a lab's own machines, reached over SSH. docs/clusters.md has the commands.
# Fill in the hosts and the SSH user. Each host needs rsync and the same version of Python, 3.11 or later.
cluster_name: pdsbench

# `ray up` copies this machine's token (~/.ray/auth_token, made if missing) to every node.
auth_mode: token

provider:
  type: local
  head_ip: head.example.org
  worker_ips: [node1.example.org, node2.example.org]

auth:
  ssh_user: YOUR_USER
  # The head node uses this key to reach the workers.
  ssh_private_key: ~/.ssh/id_ed25519

# Made by `pip wheel --no-deps --wheel-dir dist .`
file_mounts:
  ~/pdsbench-dist: ./dist

setup_commands:
  - test -d ~/pdsbench-venv || python3 -m venv ~/pdsbench-venv
  - ~/pdsbench-venv/bin/pip install --quiet "$(ls -t ~/pdsbench-dist/pdsbench-*.whl | head -n 1)"
  # Again, for a wheel with new code under the same version number.
  - ~/pdsbench-venv/bin/pip install --quiet --force-reinstall --no-deps "$(ls -t ~/pdsbench-dist/pdsbench-*.whl | head -n 1)"
  # `ray exec` and `ray down` look for `ray` on the PATH.
  - grep -q pdsbench-venv ~/.bashrc || echo 'export PATH=~/pdsbench-venv/bin:$PATH' >> ~/.bashrc

# Ray counts hardware threads. For fair timing, add --num-cpus with the number of physical cores.
head_start_ray_commands:
  - ~/pdsbench-venv/bin/ray stop
  - >-
    ulimit -n "$(ulimit -Hn)"; ~/pdsbench-venv/bin/ray start --head --port=6379 --disable-usage-stats
    --include-dashboard=false --autoscaling-config=~/ray_bootstrap_config.yaml

worker_start_ray_commands:
  - ~/pdsbench-venv/bin/ray stop
  - ulimit -n "$(ulimit -Hn)"; ~/pdsbench-venv/bin/ray start --address="$RAY_HEAD_IP:6379" --disable-usage-stats
