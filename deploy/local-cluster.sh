#!/usr/bin/env bash
# Runs three silos and their PostgreSQL on loopback, until Ctrl-C. A second run on the same folder resumes their jobs.
#
#   deploy/local-cluster.sh [FOLDER [options of serve]]
#
#   SATCLUSTER               the command [satcluster]
#   SATCLUSTER_POSTGRES_BIN  the folder of initdb and pg_ctl, if they are not found
#   HTTP_PORTS               one for each silo [8080 8081 8082]
#   DATABASE_PORT            [15432]
#   WORKERS                  for each silo [its share of the cores]
set -euo pipefail

folder=${1:-satcluster-local}
(($# == 0)) || shift
satcluster=${SATCLUSTER:-satcluster}
read -ra ports <<<"${HTTP_PORTS:-8080 8081 8082}"
database_port=${DATABASE_PORT:-15432}
workers=${WORKERS:-$((($(getconf _NPROCESSORS_ONLN) + ${#ports[@]} - 1) / ${#ports[@]}))}
silos=()

fail() {
  echo "local-cluster: $1" >&2
  exit 1
}

find_postgres() {
  local initdb
  initdb=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -1) ||
    fail "PostgreSQL is not installed; install it, or set SATCLUSTER_POSTGRES_BIN to the folder of its initdb"
  dirname "$(readlink -f "$initdb")"
}

# PostgreSQL refuses to run as root.
as_database_user() {
  if ((EUID == 0)); then (cd / && runuser -u nobody -- "$@"); else "$@"; fi
}

create_database() {
  (umask 077 && mkdir -p "$store" && od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$store/password")
  ((EUID != 0)) || chown -R nobody "$store"
  as_database_user test -w "$store" || fail "PostgreSQL runs as nobody, who cannot reach $folder; name another folder"
  as_database_user "$bin/initdb" -D "$store/data" -U satcluster --pwfile "$store/password" \
    --auth scram-sha-256 --encoding UTF8 --no-locale >/dev/null
}

start_database() {
  as_database_user "$bin/pg_ctl" start --silent --wait -D "$store/data" -l "$store/log" \
    -o "-p $database_port -c listen_addresses=127.0.0.1 -c unix_socket_directories=" ||
    fail "PostgreSQL did not start; see $store/log"
}

# The silos first: they need the database to hand their jobs over.
stop_all() {
  trap '' INT TERM HUP
  ((${#silos[@]} == 0)) || kill "${silos[@]}" 2>/dev/null || true
  wait
  as_database_user "$bin/pg_ctl" stop --silent --wait -D "$store/data" -m fast
}

command -v "$satcluster" >/dev/null ||
  fail "there is no command '$satcluster'; install it, or set SATCLUSTER to its path"
bin=${SATCLUSTER_POSTGRES_BIN:-$(find_postgres)}
mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
store=$folder/postgres
[[ -d $store/data ]] || create_database
! as_database_user "$bin/pg_ctl" status -D "$store/data" >/dev/null ||
  fail "the database in $store/data is already running; stop its cluster first"
start_database
trap stop_all EXIT
trap 'exit 0' INT TERM HUP

SATCLUSTER_POSTGRES="Host=127.0.0.1;Port=$database_port;Database=postgres;Username=satcluster"
SATCLUSTER_POSTGRES+=";Password=$(<"$store/password")"
export SATCLUSTER_POSTGRES
urls=()
for port in "${ports[@]}"; do
  urls+=("http://127.0.0.1:$port")
  : >"$folder/silo-$port.log"
  "$satcluster" serve --urls "http://127.0.0.1:$port" --silo-port 0 --gateway-port 0 --workers "$workers" "$@" \
    >>"$folder/silo-$port.log" 2>&1 &
  silos+=($!)
done

for index in "${!ports[@]}"; do
  log=$folder/silo-${ports[index]}.log
  until grep -q '^satcluster: serving' "$log"; do
    kill -0 "${silos[index]}" 2>/dev/null || fail "a silo did not start: $(<"$log")"
    sleep 0.2
  done
done

echo "silos ${silos[*]} are ready: --server $(IFS=, && echo "${urls[*]}")"
wait
