#!/bin/bash
# Runs a campaign on the nodes of a Slurm job. Activate the environment that has pdsbench, and then:
#
#     sbatch --nodes 4 --cpus-per-task 32 cluster.sbatch campaign.yaml --out results/big
#
# What follows the script's name goes to `pdsbench run`. A job that is requeued, or submitted again, resumes.
# Two minutes before its time runs out, the job requeues itself.
#
#SBATCH --job-name=pdsbench --time=12:00:00
#SBATCH --nodes=2 --ntasks-per-node=1 --cpus-per-task=8 --threads-per-core=1
#SBATCH --requeue --open-mode=append --signal=B:USR1@120 --no-kill
set -euo pipefail

scratch=/tmp/pds-$SLURM_JOB_ID-${SLURM_RESTART_COUNT:-0}
cores=$SLURM_CPUS_PER_TASK
others=$((SLURM_JOB_NUM_NODES - 1))
RAY_AUTH_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export RAY_AUTH_TOKEN RAY_AUTH_MODE=token RAY_USAGE_STATS_REPORT_URL=http://127.0.0.1:9/
export RAY_TMPDIR=$scratch RAY_GRACEFUL_SHUTDOWN_DRAIN_TIMEOUT_S=0
export PDSBENCH_CACHE=${PDSBENCH_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/pdsbench}

# From Slurm 22.05 to 23.11, srun does not inherit --cpus-per-task, and all runs would share one core.
step=(srun --cpus-per-task="$cores" --no-kill --kill-on-bad-exit=0 --output=/dev/null)
# A node gives up when its agents take 15 s to load, as from a cold shared disk. They load faster next time.
thrice=(bash -c '"$@" || "$@" || "$@"' thrice)
# Other jobs may run Ray on the same nodes, so every port is either free to choose or this job's own.
port=$((20000 + SLURM_JOB_ID % 5000 * 2))
node=("${thrice[@]}" ray start --block --disable-usage-stats --object-store-memory=$((2 ** 30))
    --min-worker-port=0 --max-worker-port=0 --dashboard-agent-listen-port=0)

clean_up() {
    kill $(jobs -p) 2>/dev/null || true
    wait
    srun --overlap --immediate=10 rm -rf "$scratch" 2>/dev/null || rm -rf "$scratch"
}
mkdir -m 700 "$scratch"
trap clean_up EXIT

# Without this file in its HOME, a head node asks cloud metadata addresses where it is.
echo '{}' >"$scratch/ray_bootstrap_config.yaml"
# The head leaves a core to the launcher.
"${step[@]}" --nodes=1 --ntasks=1 --nodelist="$SLURMD_NODENAME" \
    env HOME="$scratch" PDSBENCH_USER_HOME="$HOME" PYTHONUSERBASE="${PYTHONUSERBASE:-$HOME/.local}" \
    "${node[@]}" --head --num-cpus=$((cores > 1 ? cores - 1 : 1)) --port=$port \
    --ray-client-server-port=$((port + 1)) --temp-dir="$scratch" --include-dashboard=false &
head=$!
until [[ -s $scratch/ray_current_cluster ]]; do
    kill -0 $head 2>/dev/null || { echo "Ray's head node did not start." >&2 && exit 2; }
    sleep 1
done
address=$(<"$scratch/ray_current_cluster")
if ((others)); then
    "${step[@]}" --nodes=$others --ntasks=$others --exclude="$SLURMD_NODENAME" \
        "${node[@]}" --address="$address" --num-cpus="$cores" &
fi

pdsbench run "$@" --address "$address" &
launcher=$!
out_of_time=false
trap 'out_of_time=true; kill $launcher || true' USR1
trap 'kill $launcher 2>/dev/null || true' TERM
# A signal ends `wait` early, while the launcher is still saving its runs.
while status=0 && wait $launcher || status=$?; kill -0 $launcher 2>/dev/null; do :; done

if $out_of_time && ((status > 128)); then
    trap - EXIT
    clean_up
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
