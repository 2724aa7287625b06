# A Ray cluster on a lab's own machines, reached over SSH. docs/clusters.md has the commands.
# Fill in the addresses and the SSH user. Each host needs rsync, flock and the very same version of Python,
# 3.11 or later, as `python3`. The head also needs tmux. The hosts may share a home folder, and need not.
cluster_name: pdsbench

# `ray up` copies this machine's token (~/.ray/auth_token, made if missing) to every node.
auth_mode: token

provider:
  type: local
  # Numbers rather than names: on Debian and Ubuntu, a host's own name means its loopback address.
  head_ip: 192.0.2.10
  worker_ips: [192.0.2.11, 192.0.2.12]

auth:
  ssh_user: YOUR_USER
  # The head node uses this key to reach the workers.
  ssh_private_key: ~/.ssh/id_ed25519

# Made by `pip wheel --no-deps --wheel-dir dist .`
file_mounts:
  ~/pdsbench-cluster/dist: ./dist

# The head notes the versions that it got, Ray's among them, and the workers install the same.
cluster_synced_files: [~/pdsbench-cluster/pins]

setup_commands:
  # Each wheel gets an environment of its own, so nothing is ever reinstalled under a running campaign.
  - |
    set -e
    cd ~/pdsbench-cluster
    exec 9>lock
    flock 9
    wheel=$(ls -t dist/pdsbench-*.whl | head -n 1)
    name=$(sha256sum "$wheel" | cut -c 1-12)
    mkdir -p pins
    touch "pins/$name"
    test -x "$name/bin/pip" || python3 -m venv "$name"
    "$name/bin/pip" install --quiet --find-links dist --constraint "pins/$name" "$wheel"
    test -s "pins/$name" || "$name/bin/pip" freeze --exclude pdsbench >"pins/$name"
    ln -sfn "$name" current
    grep -qs pdsbench-cluster ~/.bashrc || echo 'export PATH=~/pdsbench-cluster/current/bin:$PATH' >>~/.bashrc

# Each node uses the address at which SSH reached it, since that is how the head knows it.
# Ray counts hardware threads. For fair timing, add --num-cpus with the number of physical cores.
head_start_ray_commands:
  - ray stop
  # Ray's newer autoscaler starts one worker too few on a list of hosts, and never replaces a lost one.
  # The older one would drop a host for good once it has been down for 15 minutes.
  - >-
    ulimit -n "$(ulimit -Hn)";
    RAY_enable_autoscaler_v2=0 AUTOSCALER_NODE_START_WAIT_S=2592000 RAY_USAGE_STATS_REPORT_URL=http://127.0.0.1:9/
    ray start --head --port=6379 --node-ip-address="$(echo $SSH_CONNECTION | cut -d ' ' -f 3)"
    --disable-usage-stats --include-dashboard=false --autoscaling-config=~/ray_bootstrap_config.yaml

worker_start_ray_commands:
  - ray stop
  # A node gives up when its agents take 15 s to load, and the head never returns to a host that failed.
  - >-
    ulimit -n "$(ulimit -Hn)";
    thrice() { "$@" || "$@" || "$@"; };
    thrice ray start --address="$RAY_HEAD_IP:6379" --node-ip-address="$(echo $SSH_CONNECTION | cut -d ' ' -f 3)"
    --disable-usage-stats
