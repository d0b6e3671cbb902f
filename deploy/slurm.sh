#!/usr/bin/env bash
# Lends an allocation to a cluster: one silo on each node, until the time is up.
#
#   export SATCLUSTER_POSTGRES=... SATCLUSTER_TOKEN=...
#   sbatch --nodes=8 --time=12:00:00 deploy/slurm.sh CERTS [options of serve]
#
# The database lives outside the allocation, so the next allocation goes on where this one stopped.
# CERTS and satcluster (or $SATCLUSTER) must be at the same paths on every node.
#
#SBATCH --job-name=satcluster
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --signal=TERM@120
set -euo pipefail

: "${SATCLUSTER_POSTGRES:?must name the database of the cluster}"
: "${SATCLUSTER_TOKEN:?must be the token of the cluster}"
certs=${1:?the first argument is the folder of the certificates}
shift

echo "silos at port 8080 of $SLURM_JOB_NODELIST"

# A node's own name often stands for loopback there, so each silo advertises its first address.
# shellcheck disable=SC2016
exec srun --no-kill --kill-on-bad-exit=0 --wait=0 --cpu-bind=none --cpus-per-task="$SLURM_CPUS_ON_NODE" \
  bash -c 'read -r address _ < <(hostname -I); exec "$0" serve --advertise "$address" "$@"' \
  "${SATCLUSTER:-satcluster}" --urls https://0.0.0.0:8080 --certs "$certs" "$@"
