#!/usr/bin/env bash
# Runs a command on the first node of a Slurm cluster: "big" with two cores, and "small" with one. Start it as root in
# new network, mount, process and UTS namespaces, so that nothing outside is reached and nothing is left behind.
#
#   two-slurm-nodes.sh TREE COMMAND...        TREE holds Debian's packages, unpacked
set -euo pipefail

tree=$1
shift
export PATH=$tree/usr/bin:$tree/usr/sbin:$tree/bin:$tree/sbin:$PATH:/usr/sbin:/sbin SLURM_CONF=$PWD/slurm.conf
plugins=$(echo "$tree"/usr/lib/*/slurm-wlm)
export LD_LIBRARY_PATH=$plugins:${plugins%/*}:${plugins%/*}/slurm

mount -t tmpfs none /run
printf '%s\n' '127.0.0.1 localhost' '192.0.2.1 big' '192.0.2.2 small' >hosts
mount --bind hosts /etc/hosts
hostname big
ip netns add small
ip link set lo up
ip -n small link set lo up

# As under Docker, a node's first address is one that no other node reaches.
join() {
  ip link add "$1" type veth peer name "$1" netns small
  ip address add "$2" dev "$1"
  ip -n small address add "$3" dev "$1"
  ip link set "$1" up
  ip -n small link set "$1" up
}
join local0 203.0.113.1/32 203.0.113.1/32
join eth0 192.0.2.1/24 192.0.2.2/24
join ib0 198.51.100.1/24 198.51.100.2/24

# This version of the plugin does nothing unless it is used, and nothing below uses it.
echo CgroupPlugin=cgroup/v1 >cgroup.conf
mkdir state big small
cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=big
SlurmUser=root
AuthType=auth/none
CredType=cred/none
PluginDir=$plugins
PlugStackConfig=/dev/null
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/%n
SlurmdPidFile=/run/slurmd-%n.pid
NodeName=big CPUs=2
NodeName=small CPUs=1
PartitionName=all Nodes=big,small Default=YES
CONF

# Only an installation gives the daemons their usual names.
steps=$tree/usr/sbin/slurmstepd-wlm
slurmctld-wlm -D >slurmctld.log 2>&1 &
slurmd-wlm -D -N big -d "$steps" >big.log 2>&1 &
ip netns exec small unshare --uts sh -c 'hostname small && exec slurmd-wlm -D -N small -d "$0"' "$steps" \
  >small.log 2>&1 &
"$@" || { tail -n 20 ./*.log ./*.out >&2 && false; }
