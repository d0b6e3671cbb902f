#!/usr/bin/env python3
"""Records what a published build stores and offers, into a new folder that is named after its version.

    record.py SATCLUSTER HEURISTIC_DLL POSTGRESQL_URL

HEURISTIC_DLL is examples/Heuristic, built against that release. The URL names an empty database.
"""
import contextlib
import gzip
import json
import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

FORMULAS = {
    "sat.cnf": "planted --variables 60 --clauses 250 --seed 1",
    "unsat.cnf": "random --variables 50 --clauses 300 --seed 1",
    "horn.cnf": "planted-horn --variables 20 --seed 1",
    "loose.cnf": "planted --variables 60 --clauses 150 --seed 2",
    "hard.cnf.gz": "pigeonhole --holes 13",
    "half-sat.cnf.gz": "random --variables 290 --clauses 1235 --seed 1",
    "half-unsat.cnf.gz": "random --variables 270 --clauses 1215 --seed 1",
}
PLUGINS = {
    "version": 1,
    "solvers": {"peer": {"path": "./peer.sh", "arguments": ["--workers", "1"]}},
    "heuristics": {"mine": {"assembly": "SatCluster.Heuristic.dll", "type": "ShortensMost"}},
}
PLAN = {
    "version": 1,
    "title": "A released plan",
    "formulas": ["sat.cnf", "unsat.cnf", {"generate": "pigeonhole", "holes": 4}],
    "timeout": 60,
    "workers": [2],
    "seeds": [3],
    "options": "--plugins plugins.json",
    "configurations": [
        {"name": "simulated", "options": "--deterministic --strategy cubes --no-preprocess --split moms"},
        {"name": "baseline", "solver": "peer", "arguments": "--seed {seed}"},
    ],
}
BATCHES = [
    "sat.cnf unsat.cnf horn.cnf --workers 1",
    "unsat.cnf --workers 2 --verify",
    "sat.cnf unsat.cnf --workers 1 --engine solve-rem-lit --purl 2",
    ("sat.cnf unsat.cnf --workers 2 --seed 7 --strategy cubes --engine cdcl --no-preprocess --without vivify,gauss"
    " --split moms --cube-ticks 500 --relaxed --timeout 600 --memory 256"),
    "unsat.cnf --workers 1 --strategy cubes --split-variables 5,-3 --strict",
]

# Each of these is both solved and left in the queue: the formula, the options and the right answer.
SPLIT = "strategy=cubes&preprocess=false"
JOBS = [
    ("sat.cnf", "", "sat"),
    ("unsat.cnf", "proof=true", "unsat"),
    ("loose.cnf", "strategy=portfolio&engine=walk&seed=9&strict=true&max_variables=100&max_bytes=100000", "sat"),
    ("unsat.cnf", (f"{SPLIT}&engine=cdcl&workers=3&timeout=600&memory=256&seed=7&without=vivify,gauss&split=moms"
     "&cube_ticks=500&proof=true&proof_format=binary-drat&verify=true&relaxed=true&priority=-2"), "unsat"),
    ("unsat.cnf", f"{SPLIT}&split_variables=5,-3&proof=true&proof_format=binary-lrat", "unsat"),
    ("unsat.cnf", f"{SPLIT}&deterministic=true&workers=4&latency=900&max_ticks=900000000&faults=5", "unsat"),
    ("unsat.cnf", "engine=solve-rem-lit&purl=2", "unsat"),
    ("unsat.cnf", f"{SPLIT}&split=mine&proof=true&proof_format=drat", "unsat"),
    ("sat.cnf", f"{SPLIT}&split=none&external=peer", "sat"),
    ("pair.cnf", "assume=-1,-2", "unsat"),
    ("pair.icnf", "cubes_only=true", "unsat"),
    ("pair.icnf", "", "sat"),
    ("hard.cnf.gz", f"{SPLIT}&deterministic=true&max_ticks=200000", "unknown"),
]
HALF_SOLVED = [
    ("half-sat.cnf.gz", "strategy=cubes&engine=cdcl&cube_ticks=20000&workers=1&priority=5", "sat"),
    ("half-unsat.cnf.gz", "strategy=cubes&cube_ticks=20000&workers=1&priority=5&proof=true", "unsat"),
]

# Commands that print rows, each with the file that it writes, if any.
ROWS = [
    ("solve sat.cnf --json --workers 1 --timeout 600 --memory 256 --without vivify --relaxed", None),
    ("solve unsat.cnf --json --proof unsat.lrat --verify --strict", None),
    ("solve pair.cnf --json --assume -1,-2", None),
    ("solve pair.icnf --json --cubes-only", None),
    ("solve unsat.cnf --json --engine solve-rem-lit --purl 2", None),
    ("solve sat.cnf --json --plugins plugins.json --external peer", None),
    (("solve hard.cnf.gz --json --strategy cubes --no-preprocess --split-variables 1,2 --cube-ticks 500"
     " --deterministic --workers 2 --latency 900 --max-ticks 200000 --faults 5"), None),
    ("solve broken.cnf --json", None),
    ("classify horn.cnf --json", None),
    ("batch sat.cnf unsat.cnf broken.cnf --out rows.jsonl --models --proofs proofs --timeout 600 --json", "rows.jsonl"),
    ("batch sat.cnf --out rows.csv --json", "rows.csv"),
]


def run(arguments: str) -> str:
    return subprocess.run([SATCLUSTER, *arguments.split()], stdout=subprocess.PIPE, text=True, check=False).stdout


def keep(name: str, content: bytes | str | list | dict) -> None:
    if isinstance(content, list):
        content = "[\n" + ",\n".join(json.dumps(item) for item in content) + "\n]\n"
    elif isinstance(content, dict):
        content = json.dumps(content, indent=2) + "\n"
    data = content.encode() if isinstance(content, str) else content
    path = RELEASE / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(data, mtime=0) if name.endswith(".gz") else data)


def keep_sqlite(path: str) -> None:
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    keep(f"stores/{Path(path).name}.gz", Path(path).read_bytes())


class Silo:
    """A serve process, which ends by kill -9."""

    def __init__(self, store: list[str], workers: int):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.url = f"http://127.0.0.1:{free.getsockname()[1]}"
        options = f"--workers {workers} --urls {self.url} --silo-port 0 --gateway-port 0 --plugins plugins.json"
        self.process = subprocess.Popen([SATCLUSTER, "serve", *store, *options.split()])

    def __enter__(self):
        while self.process.poll() is None:
            with contextlib.suppress(OSError):
                self.text("/healthz")
                return self
            time.sleep(0.1)
        sys.exit("the silo did not start")

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def text(self, path: str, body: bytes | None = None, headers: dict | None = None) -> str:
        with urllib.request.urlopen(urllib.request.Request(self.url + path, body, headers or {})) as response:
            return response.read().decode()

    def call(self, path: str, body: bytes | None = None, headers: dict | None = None) -> dict:
        return json.loads(self.text(f"/api/v1/{path}", body, headers))

    def submit(self, file: str, query: str, answer: str, key: str | None = None) -> dict:
        headers = {"Idempotency-Key": key} if key else {}
        receipt = self.call(f"jobs?name={file}&{query}".rstrip("&"), Path(file).read_bytes(), headers)
        return {"id": receipt["id"], "query": query, "answer": answer} | ({"key": key} if key else {})

    def add(self, batch: str, answers: dict[str, str]) -> list[dict]:
        form = b"".join(
            f"--part\r\nContent-Disposition: form-data; name=formula; filename={file}\r\n\r\n".encode()
            + Path(file).read_bytes() + b"\r\n" for file in answers) + b"--part--\r\n"
        receipts = self.call(f"batches/{batch}/jobs", form, {"Content-Type": "multipart/form-data; boundary=part"})
        ids = [receipt["id"] for receipt in receipts["items"]]
        return [{"id": job, "query": "", "answer": answer} for job, answer in zip(ids, answers.values())]

    def finish(self, job: dict) -> dict:
        while (row := self.call(f"jobs/{job['id']}?wait=10"))["ended"] is None:
            pass
        assert row["status"] == job["answer"], row
        return job


def fill(store: list[str], query) -> list[dict]:
    """Leaves jobs in every state. query(sql) gives one number from the store."""
    with Silo(store, workers=2) as silo:
        jobs = [silo.finish(silo.submit(*job)) for job in JOBS]
        jobs.append(silo.finish(silo.submit("sat.cnf", "seed=4&timeout=600", "sat", key="a-released-key")))
        jobs.append(silo.finish(silo.submit("hard.cnf.gz", "engine=dpll&timeout=0.2", "unknown")))
        jobs.append(silo.finish(silo.submit("sat.cnf", f"{SPLIT}&split=unregistered", "error")))
        batch = silo.call("batches?name=released", b"")["id"]
        jobs += map(silo.finish, silo.add(batch, {"horn.cnf": "sat", "unsat.cnf": "unsat", "broken.cnf": "error"}))

        # This job holds both workers while the queue fills.
        blocker = silo.submit("hard.cnf.gz", "strategy=portfolio&preprocess=false&priority=9", "cancelled")
        while silo.call(f"jobs/{blocker['id']}")["workers"] < 2:
            time.sleep(0.1)
        jobs += [blocker, *(silo.submit(*job) for job in JOBS), *silo.add(batch, {"loose.cnf": "sat"})]
        halves = [silo.submit(*job) | {"half_solved": True} for job in HALF_SOLVED]
        silo.call(f"jobs/{blocker['id']}/cancel", b"")

        # Stopped for most of the time, a short job lives to see its checkpoints.
        while query("SELECT count(*) FROM jobs WHERE status = 1 AND priority = 5 AND cubes >= 10") < len(halves):
            assert query("SELECT count(*) FROM jobs WHERE status > 1 AND priority = 5") == 0, "it ended too soon"
            silo.process.send_signal(signal.SIGCONT)
            time.sleep(0.004)
            silo.process.send_signal(signal.SIGSTOP)
            time.sleep(0.3)
    assert query(f"SELECT count(*) FROM parts WHERE kind = 4 AND job = '{halves[1]['id']}'") > 0, "no proof pieces"
    assert query("SELECT count(*) FROM jobs WHERE status = 0") == len(JOBS) + 1, "a queued job has started"
    return jobs + halves


def keep_answers(name: str, store: list[str], jobs: list[dict]) -> None:
    """What the API says of the store, once a silo that solves nothing has queued the dead one's jobs again."""
    with Silo(store, workers=0) as silo:
        for job in jobs:
            while (row := silo.call(f"jobs/{job['id']}?model=true"))["status"] == "running":
                time.sleep(0.1)
            job["row"] = row
            detail = silo.call(f"jobs/{job.pop('id')}/detail")
            job["detail"] = {field: detail[field] for field in ("phases", "tree", "open_cubes")}
        keep(f"stores/{name}.answers.json.gz", {"batches": silo.call("batches")["items"], "jobs": jobs})


def record_inputs(heuristic: str) -> None:
    for name, family in FORMULAS.items():
        keep(f"inputs/{name}", run(f"generate {family}"))
    keep("inputs/pair.cnf", "p cnf 3 2\n1 2 0\n-1 3 0\n")
    keep("inputs/pair.icnf", "p inccnf\n1 2 0\n-1 3 0\na -1 -2 0\na 1 -3 0\n")
    keep("inputs/broken.cnf", "p cnf 2 1\n1 two 0\n")
    keep("inputs/peer.sh", '#!/bin/sh\nexec "$SATCLUSTER" solve "$@"\n')
    keep("inputs/plugins.json", PLUGINS)
    keep("inputs/plan.json", PLAN)
    shutil.copytree(RELEASE / "inputs", ".", dirs_exist_ok=True)
    shutil.copy(heuristic, "SatCluster.Heuristic.dll")
    os.chmod("peer.sh", 0o755)


def record_local_stores() -> None:
    batches = []
    for arguments in BATCHES:
        run(f"batch {arguments} --models --data results --out rows.jsonl")
        rows = [json.loads(line) for line in Path("rows.jsonl").read_text().splitlines()]
        assert rows and not any(row["reused"] or row["status"] not in ("sat", "unsat") for row in rows), rows
        batches.append({"arguments": arguments, "rows": rows})
    keep_sqlite("results/satcluster.db")
    keep("stores/satcluster.db.answers.json.gz", batches)

    Path("simple.cnf").write_text(run("simplify half-sat.cnf.gz --map model.map"))
    keep("stores/model.map.gz", Path("model.map").read_bytes())
    keep("stores/simplified.model", re.sub(r"(?m)^c .*\n", "", run("solve simple.cnf --workers 1")))

    run("experiment plan.json")
    keep("stores/journal.jsonl", Path("plan-results/journal.jsonl").read_bytes())


def record_cluster_stores(url: str) -> None:
    def from_sqlite(sql: str) -> int:
        with contextlib.closing(sqlite3.connect("file:cluster/jobs.db?mode=ro", uri=True)) as database:
            return database.execute(sql).fetchone()[0]

    jobs = fill(["--data", "cluster"], from_sqlite)
    keep_sqlite("cluster/jobs.db")
    keep_answers("jobs.db", ["--data", "cluster"], jobs)

    jobs = fill(["--postgres", url], lambda sql: int(subprocess.check_output(["psql", "-Atc", sql, url])))
    dump = subprocess.check_output(
        ["pg_dump", "--inserts", "--no-owner", "--no-privileges", "--exclude-table-data=silos", url], text=True)
    keep("stores/postgres.sql.gz", re.sub(r"(?m)^(\\|--).*\n", "", dump))
    subprocess.run(["psql", "-qc", "DELETE FROM silos", url], check=True)
    keep_answers("postgres.sql", ["--postgres", url], jobs)


def help_of(command: str) -> dict[str, str]:
    pages = {command: run(f"{command} --help")}
    for name in re.findall(r"(?m)^  (\S+)", pages[command].partition("\nCommands:\n")[2]):
        pages |= help_of(f"{command} {name}".strip())
    return pages


def record_interface() -> None:
    for command, page in help_of("").items():
        keep(f"interface/help/{'.'.join(['satcluster', *command.split()])}.txt", page.rstrip() + "\n")
    keep("interface/rows.json", [
        {"arguments": arguments, "output": run(arguments), "file": file, "content": file and Path(file).read_text()}
        for arguments, file in ROWS])
    with Silo(["--data", "empty"], workers=1) as silo:
        silo.finish(silo.submit("unsat.cnf", SPLIT, "unsat"))
        keep("interface/openapi.json.gz", {**json.loads(silo.text("/openapi/v1.json")), "servers": []})
        time.sleep(2)
        keep("interface/metrics.txt", "".join(re.findall(r"(?m)^# TYPE satcluster_.*\n", silo.text("/metrics"))))


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    SATCLUSTER = os.environ["SATCLUSTER"] = os.path.abspath(sys.argv[1])
    RELEASE = Path(__file__).resolve().parent / re.search(r"\d+\.\d+\.\d+", run("--version"))[0]
    RELEASE.mkdir()
    dll = os.path.abspath(sys.argv[2])
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        record_inputs(dll)
        record_local_stores()
        record_cluster_stores(sys.argv[3])
        record_interface()
