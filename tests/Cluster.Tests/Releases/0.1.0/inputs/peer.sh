#!/bin/sh
exec "$SATCLUSTER" solve "$@"
