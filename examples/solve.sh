#!/bin/sh
# Solves a formula on a cluster with curl, and prints its row and then its model or proof.
#   solve.sh http://127.0.0.1:8080 queens.cnf
# SATCLUSTER_TOKEN holds the token, and CURL_CA_BUNDLE names ca.crt, where the cluster needs them.
set -eu
jobs="$1/api/v1/jobs"

# The token goes in by standard input, where other users' ps does not show it.
call() {
  echo "Authorization: Bearer ${SATCLUSTER_TOKEN:-}" | curl --silent --show-error --fail-with-body --retry 5 -H @- "$@"
}

field() {
  sed -n "s/.*[{,]\"$1\":\"\([^\"]*\)\".*/\1/p"
}

# With a key, a retry cannot make a second job.
key=$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')
receipt=$(call -H "Idempotency-Key: $key" --data-binary "@$2" "$jobs?timeout=60&proof=true") || {
  echo "$receipt" >&2
  exit 1
}
id=$(echo "$receipt" | field id)

status=queued
while [ "$status" = queued ] || [ "$status" = running ]; do
  row=$(call "$jobs/$id?wait=10")
  status=$(printf '%s\n' "$row" | field status)
done

printf '%s\n' "$row"
case $status in
  sat) call "$jobs/$id/model" ;;
  unsat) call "$jobs/$id/proof" ;;
esac
