#!/usr/bin/env python3
"""Solves files as one batch on a cluster, with the standard library alone, and prints a line for each.

    batch.py http://127.0.0.1:8080 queens.cnf pigeons.cnf

SATCLUSTER_TOKEN holds the token, and SSL_CERT_FILE names ca.crt, where the cluster needs them.
"""
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
import uuid
from pathlib import Path

TRIES = 30
FILES_PER_REQUEST = 100
IDS_PER_REQUEST = 1000


def post(url: str, body: bytes = b"", media_type: str = "application/json") -> dict:
    """Repeats a request that fails for a passing reason. Its key keeps a repeat from making anything twice."""
    headers = {"Content-Type": media_type, "Idempotency-Key": uuid.uuid4().hex}
    if token := os.environ.get("SATCLUSTER_TOKEN"):
        headers["Authorization"] = f"Bearer {token}"
    for _ in range(TRIES):
        try:
            with urllib.request.urlopen(urllib.request.Request(url, body, headers), timeout=60) as response:
                return json.load(response)
        except urllib.error.HTTPError as refusal:
            cause = json.load(refusal)["detail"]
            if refusal.code not in (429, 503):
                break
            time.sleep(int(refusal.headers["Retry-After"]))
        except (OSError, http.client.HTTPException) as failure:
            cause = str(failure)
            time.sleep(1)
    sys.exit(f"error: {cause}")


def add_files(batch_url: str, paths: list[str]) -> list[str]:
    """Sends the files as one form, and returns the ids of their jobs."""
    boundary = uuid.uuid4().hex
    parts = [
        f"--{boundary}\r\n"
        f"Content-Disposition: form-data; name=formula; filename*=utf-8''{urllib.parse.quote(path, safe='')}\r\n\r\n"
        .encode() + Path(path).read_bytes() + b"\r\n"
        for path in paths
    ]
    body = b"".join(parts) + f"--{boundary}--\r\n".encode()
    receipts = post(f"{batch_url}/jobs?timeout=60", body, f"multipart/form-data; boundary={boundary}")
    return [receipt["id"] for receipt in receipts["items"]]


def main(server: str, *paths: str) -> None:
    api = f"{server}/api/v1"
    batch = post(f"{api}/batches?name=example")["id"]
    waiting = []
    for start in range(0, len(paths), FILES_PER_REQUEST):
        waiting += add_files(f"{api}/batches/{batch}", list(paths[start:start + FILES_PER_REQUEST]))

    while waiting:
        request = {"ids": waiting[:IDS_PER_REQUEST], "seconds": 10}
        for row in post(f"{api}/jobs/wait", json.dumps(request).encode())["items"]:
            waiting.remove(row["id"])
            print(row["status"], row["file"])


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
