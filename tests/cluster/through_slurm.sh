#!/usr/bin/env bash
# Run a small stock through a one-node Slurm cluster, and compare it with a local run.
# The cluster lives in namespaces of its own, so it listens only there and ends with this script.
set -euo pipefail

if [ "${1:-}" != inside ]; then
    exec unshare --net --mount --uts --pid --fork --mount-proc bash "$0" inside
fi

root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"

hostname localhost
ip link set lo up
# Slurm's address look-ups fail on a host that has loopback alone.
ip link add spare type veth peer name spare-peer
ip address add 192.0.2.1/24 dev spare
ip link set spare up

for folder in /etc/slurm /etc/munge /run/munge /var/lib/munge /var/log/munge; do
    mkdir -p "$folder"
    mount -t tmpfs -o mode=755 none "$folder"
done
mungekey --create
munged --force
mkdir state spool
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc=$work/jobs.txt
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
slurmctld
slurmd -N localhost
for _ in $(seq 30); do
    if sinfo --noheader --format=%t | grep -qx idle; then break; fi
    sleep 1
done

PYTHONPATH="$root/scripts:$root/tests" python -c '
from pathlib import Path
from stocks import write_small_stock
checks = {"jitter_starts": 0, "profile_points": 0, "retrospective_peels": 1}
scenarios = {"older": {"biology": {"natural_mortality_per_month": 0.08}}}
write_small_stock(Path.cwd(), {"diagnostics": checks, "scenarios": scenarios})'

run() {
    snakemake "$1/summary.json" --snakefile "$root/Snakefile" --configfile config.yaml \
        --config results_dir="$1" "${@:2}"
}
run cluster --profile "$root/config/slurm" --slurm-status-command squeue --slurm-no-account \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2
run local --cores 2 --quiet all

jobs=$(grep -c JobState=COMPLETED jobs.txt)
receipts=$(find cluster -path '*/steps/*' -type f | wc -l)
test "$jobs" -ge 10
# The sections went as one job, and each variant as another.
test "$jobs" -le $((receipts - 12))
test -s cluster/models/older/fit.json -a -s cluster/models/peel_1/fit.json
diff --recursive --exclude=logs local cluster
echo "$jobs Slurm jobs did the work of $receipts, and gave the same results as the local run."
rm -rf "$work"
