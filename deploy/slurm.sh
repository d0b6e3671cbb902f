#!/usr/bin/env bash
# Lends an allocation to a cluster: one silo on each node, with all its cores, until the time is up.
#
#   export SATCLUSTER_POSTGRES=... SATCLUSTER_TOKEN=...
#   sbatch --nodes=8 --time=12:00:00 deploy/slurm.sh CERTS [options of serve]
#
#   SATCLUSTER    the command [satcluster]
#   SILO_NETWORK  where the silos call each other: an interface such as ib0, or a network such as 10.1.0.0/16
#                 [the address by which Slurm knows the node]
#   HTTP_PORT     [8080]
#
# The database lives outside the allocation, so the next allocation goes on where this one stopped.
# CERTS and the command must be at the same paths on every node. If CERTS has ca.key, each silo gets a certificate
# that names its node.
#
#SBATCH --job-name=satcluster
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --signal=TERM@120
set -euo pipefail

fail() {
  echo "slurm.sh: $SLURMD_NODENAME: $1" >&2
  exit 1
}

# The candidates, best first.
addresses() {
  case ${SILO_NETWORK:-} in
    '')
      # A node's own name often stands for loopback there.
      getent ahosts "$(scontrol show node "$SLURMD_NODENAME" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')" |
        awk '$1 !~ /^(127\.|::1$)/ { print $1 }' || true
      hostname -I | tr ' ' '\n'
      ;;
    */*) ip -o address show to "$SILO_NETWORK" | awk '{ sub("/.*", "", $4); print $4 }' ;;
    *) ip -o address show dev "$SILO_NETWORK" scope global | awk '{ sub("/.*", "", $4); print $4 }' ;;
  esac
}

run_silo() {
  local certs=$1 address silo
  shift
  PATH+=:/usr/sbin:/sbin
  read -r address < <(addresses) || fail "it has no address on ${SILO_NETWORK:-any network}"
  if [[ -r $certs/ca.key ]]; then
    own=$(mktemp -d)
    trap 'rm -rf "$own"' EXIT
    cp "$certs"/{ca,silo}.{crt,key} "$own"
    "$SATCLUSTER" certs "$own" --hosts "$SLURMD_NODENAME,$(hostname -f 2>/dev/null || hostname),$address" >/dev/null
    rm "$own/ca.key"
    certs=$own
  else
    echo "slurm.sh: $certs has no ca.key, so clients can call $SLURMD_NODENAME only if silo.crt names it" >&2
  fi

  "$SATCLUSTER" serve --advertise "$address" --urls "https://0.0.0.0:$HTTP_PORT" --certs "$certs" "$@" &
  silo=$!
  # Slurm may signal only this shell, which must outlast the silo's hand-over of its jobs.
  trap 'trap "" TERM INT; kill "$silo" 2>/dev/null || true; wait "$silo"; exit' TERM INT
  wait "$silo"
}

: "${SATCLUSTER_POSTGRES:?must name the database of the cluster}"
: "${SATCLUSTER_TOKEN:?must be the token of the cluster}"
: "${1:?the first argument is the folder of the certificates}"
export SATCLUSTER=${SATCLUSTER:-satcluster} HTTP_PORT=${HTTP_PORT:-8080}

echo "silos at port $HTTP_PORT of $SLURM_JOB_NODELIST"

# Only the first node has this file. --whole gives each silo its node's cores, however many those are.
exec srun --whole --no-kill --kill-on-bad-exit=0 --wait=0 --cpu-bind=none --export=ALL \
  bash -c "set -euo pipefail; $(declare -f fail addresses run_silo); run_silo \"\$@\"" slurm.sh "$@"
