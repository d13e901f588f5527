#!/usr/bin/env bash
# Runs a command on the first of three hosts, with Open MPI set up to start ranks on all three and join them by TCP.
#
#     hosts.sh COMMAND [ARGUMENT...]
#
# The hosts are network namespaces around a bridge. The bridge has a namespace of its own, so nothing touches the
# machine's network. All of it hangs on one process with private mounts and process numbers: when that ends, in whatever
# way, the kernel removes the namespaces, the scratch files and any rank that is left.
set -euo pipefail

self=$(realpath "${BASH_SOURCE[0]}")
hosts=(host1 host2 host3)
subnet=192.0.2 # reserved for examples by RFC 5737

# Runs a shell command on a host, as ssh would.
log_in() {
  exec ip netns exec "$1" unshare --uts --ipc bash -c "hostname $1 && ${*:2}"
}

make_hosts() {
  mount -t tmpfs tmpfs /run
  mount -t tmpfs tmpfs /dev/shm
  mkdir /run/scratch
  echo "127.0.0.1 localhost" >/run/hosts
  echo "hosts: files" >/run/nsswitch.conf
  ip netns add switch
  ip -n switch link add name bridge0 up type bridge
  local number=0 host
  for host in "${hosts[@]}"; do
    number=$((number + 1))
    ip netns add "$host"
    ip -n switch link add name "$host" up master bridge0 type veth peer name eth0 netns "$host"
    ip -n "$host" address add "$subnet.$number/24" dev eth0
    ip -n "$host" link set dev eth0 up
    ip -n "$host" link set dev lo up
    echo "$subnet.$number $host" >>/run/hosts
    echo "$host slots=1" >>/run/hostfile
  done
  mount --bind /run/hosts /etc/hosts
  mount --bind /run/nsswitch.conf /etc/nsswitch.conf
}

case ${1:?Usage: hosts.sh COMMAND [ARGUMENT...]} in
  --log-in) log_in "${@:2}" ;;
  --inside)
    if (($$ != 1)); then
      echo "hosts.sh: --inside is for the script's own use" >&2
      exit 2
    fi
    make_hosts
    export TMPDIR=/run/scratch OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_orte_default_hostfile=/run/hostfile OMPI_MCA_plm_rsh_agent="$self --log-in"
    export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=eth0 OMPI_MCA_oob_tcp_if_include=eth0
    # Each host believes that it has the machine's processors to itself, so whoever waits has to give way.
    export OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive
    # This shell stays, to collect the processes whose parents have ended.
    "$self" --log-in "${hosts[0]}" "$(printf '%q ' "${@:2}")"
    ;;
  *)
    if ((EUID != 0)); then
      echo "hosts.sh: only root can make network namespaces" >&2
      exit 2
    fi
    exec unshare --net --mount --pid --mount-proc --kill-child "$self" --inside "$@"
    ;;
esac
