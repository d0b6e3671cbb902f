#!/usr/bin/env python3
"""Measures an idle cluster on long jobs and with several users. Exits with 1 if a figure misses its bound.

The cluster's admin token is in SATCLUSTER_TOKEN. The jobs and users that it makes are deleted again.
"""
import argparse
import contextlib
import json
import os
import random
import signal
import statistics
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path


def call(method, path, body=None, token=None, **query):
    url = f"{args.server}/api/v1/{path}?{urllib.parse.urlencode(query)}"
    headers = {"Authorization": f"Bearer {token or os.environ.get('SATCLUSTER_TOKEN', 'none')}"}
    if path.startswith("batches/") and body:
        headers["Content-Type"] = "multipart/form-data; boundary=EDGE"
        body = b'--EDGE\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n%b\r\n--EDGE--\r\n' % body
    with urllib.request.urlopen(urllib.request.Request(url, body, headers, method=method)) as reply:
        content = reply.read()
        return json.loads(content) if reply.headers.get_content_type() == "application/json" else content


def satcluster(*words, **options):
    return subprocess.run([args.satcluster, *words], check=True, stdout=subprocess.PIPE, **options).stdout.decode()


def submit(formula, token=None, **options):
    job = call("POST", "jobs", formula, token, **options)["id"]
    cleanup.callback(call, "DELETE", f"jobs/{job}")
    return job


def finish(job, watch=lambda row: None):
    while (row := call("GET", f"jobs/{job}"))["status"] in ("queued", "running"):
        watch(row)
        time.sleep(0.05)
    return row


def report(name, value, least, most):
    print(f"{name}: {value:.3f} ({'within' if least <= value <= most else 'NOT within'} {least} to {most})", flush=True)
    return least <= value <= most


def resume():
    """Each formula runs once, and then with five timeouts of a seventh of that time."""
    ratios = []
    for path in args.formulas:
        formula, options = Path(path).read_bytes(), {"strategy": args.strategy, "proof": str(args.proof).lower()}
        whole = finish(submit(formula, **options))
        job, stops = submit(formula, timeout=round(whole["seconds"] / 7, 3), **options), 0
        while (row := finish(job))["status"] == "unknown" and stops < 5:
            stops += 1
            call("POST", f"jobs/{job}/resume", b"", **({"timeout": 1_000_000} if stops == 5 else {}))
        if row["status"] != whole["status"]:
            sys.exit(f"{path} ended as {row['status']}, and in one run as {whole['status']}")
        if args.proof:
            satcluster("check", path, "--proof", "/dev/stdin", input=call("GET", f"jobs/{job}/proof"))
        ratios.append(row["ticks"] / whole["ticks"])
        print(f"{path}: {whole['seconds']:.1f} s in one run; {ratios[-1]:.3f} times the ticks after {stops} timeouts")
    return report("geometric mean", statistics.geometric_mean(ratios), 0, 1.5 if args.strategy == "portfolio" else 1.2)


def turns():
    """Ann fills the cluster from three batches. Bob submits small jobs, and then one long one."""
    tokens = {}
    for name in ("turns-ann", "turns-bob"):
        tokens[name] = satcluster("users", "add", name, "--role", "user", "--server", args.server).strip()
        cleanup.callback(satcluster, "users", "remove", name, "--server", args.server)
    ann, bob = tokens.values()
    clauses = (" ".join(str(random.choice((v, -v))) for v in random.sample(range(1, 1001), 3)) for _ in range(5000))
    endless = ("p cnf 1000 5000\n" + "".join(f"{clause} 0\n" for clause in clauses)).encode()

    jobs = {"ann": [], "bob": []}
    for number in range(3):
        batch = call("POST", "batches", b"", ann, name=f"long {number}")["id"]
        cleanup.callback(call, "DELETE", f"batches/{batch}")
        jobs["ann"] += [call("POST", f"batches/{batch}/jobs", endless, ann)["items"][0]["id"] for _ in range(2)]
    time.sleep(5)

    waits = []
    for _ in range(10):
        start = time.monotonic()
        finish(submit(b"p cnf 1 1\n1 0\n", bob))
        waits.append(time.monotonic() - start)
        time.sleep(random.random())

    jobs["bob"].append(submit(endless, bob))
    threads = dict.fromkeys(jobs, 0)
    end = time.monotonic() + 60
    while time.monotonic() < end:
        for user, own in jobs.items():
            threads[user] += sum(call("GET", f"jobs/{job}")["workers"] for job in own)
        time.sleep(0.2)
    return all([
        report("the slowest of ten small jobs, in seconds", max(waits), 0, 2),
        report("Bob's share of a minute's thread time", threads["bob"] / sum(threads.values()), 0.4, 0.6),
    ])


def verify():
    """The formula runs unchecked, checked, and with --kill checked again, through the death of a silo halfway."""
    formula, sizes = Path(args.formula).read_bytes(), [0]
    plain = finish(submit(formula))
    checked = finish(submit(formula, verify="true"), lambda row: sizes.append(row.get("stored_bytes", 0)))
    ends = [plain, checked]
    if args.kill:
        job = submit(formula, verify="true")
        time.sleep(checked["seconds"] / 2)
        os.kill(args.kill, signal.SIGKILL)
        ends.append(finish(job))
    print(", ".join(f"{row['status']} in {row['seconds']:.1f} s" for row in ends))
    return all([
        all(row["status"] == "unsat" for row in ends),
        report("checked time over unchecked", checked["seconds"] / plain["seconds"], 0, 1.4),
        report("the most that it stored, in MB", max(sizes) / 2**20, 0, 50),
    ])


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--server", default="http://127.0.0.1:8080")
parser.add_argument("--satcluster", default="satcluster", help="the executable")
commands = parser.add_subparsers(required=True)
parsers = {run: commands.add_parser(run.__name__, help=run.__doc__) for run in (resume, turns, verify)}
for run, command in parsers.items():
    command.set_defaults(run=run)
parsers[resume].add_argument("formulas", nargs="+", help="unsatisfiable ones")
parsers[resume].add_argument("--strategy", default="cubes")
parsers[resume].add_argument("--proof", action="store_true", help="keep the proofs, and check them")
parsers[verify].add_argument("formula", help="an unsatisfiable one")
parsers[verify].add_argument("--kill", type=int, metavar="PID", help="a silo on this machine, other than --server")
args = parser.parse_args()
with contextlib.ExitStack() as cleanup:
    passed = args.run()
sys.exit(0 if passed else 1)
