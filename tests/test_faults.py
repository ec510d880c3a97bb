"""Kills, failed writes and damaged files: the run resumes, or stops and names the file."""

import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from driver import jobs, snakemake, snakemake_command, summary_rows
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.steps.certify import certify
from torusqmc.steps.merge import merge_shards
from torusqmc.steps.summary import write_summary

CASE = ["summary", "--config", "sizes=[11]", "gammas=[6]", "shards=2"]

# Python loads this into every job. It stops the chosen job half way through its write, or lets the
# operating system refuse the write.
SABOTAGE = """
import os, resource, sys, time
if os.environ["VICTIM"] in sys.orig_argv and "--output" in sys.orig_argv:
    if sys.orig_argv[sys.orig_argv.index("--output") + 1] == os.environ["VICTIM"]:
        if os.environ["FAULT"] == "hang":
            os.fsync = lambda _: (open("hanging", "w").close(), time.sleep(600))
        else:
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
"""


def sabotaged(folder, fault, victim):
    (folder / "sitecustomize.py").write_text(SABOTAGE)
    return os.environ | {"PYTHONPATH": str(folder), "FAULT": fault, "VICTIM": victim}


def kill_while_writing(folder, victim, finished):
    """Run until `victim` is half written and the job of `finished` is over, then SIGKILL everything."""
    log = folder / "killed.log"
    with log.open("w") as stream:
        options = {"stdout": stream, "stderr": stream, "env": sabotaged(folder, "hang", victim)}
        run = subprocess.Popen(snakemake_command(folder, *CASE), start_new_session=True, **options)
    try:
        deadline = time.monotonic() + 400
        while not ((folder / "hanging").exists() and finished in log.read_text()):
            assert run.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    (folder / "hanging").unlink()
    assert not (folder / victim).exists()


def test_the_same_command_resumes_after_kills_and_a_failed_write(tmp_path, results):
    shards, certificate = "results/pruned/n011/shards", "results/certificates/n011_gamma6.json"
    kill_while_writing(tmp_path, f"{shards}/1-of-2.jsonl", finished="(Rule: enumerate)")
    first_shard = (tmp_path / shards / "0-of-2.jsonl").stat().st_mtime_ns
    kill_while_writing(tmp_path, certificate, finished="(Rule: exclude)")
    assert jobs((tmp_path / "killed.log").read_text())["enumerate"] == 1

    output = snakemake(tmp_path, *CASE, succeeds=False, env=sabotaged(tmp_path, "full", certificate))
    assert f"cannot write {certificate}: File too large" in output
    assert not (tmp_path / certificate).exists()
    assert not (tmp_path / "results" / "tables").exists()

    assert set(jobs(snakemake(tmp_path, *CASE))) <= {"certify", "replay", "verify", "summary"}
    assert (tmp_path / shards / "0-of-2.jsonl").stat().st_mtime_ns == first_shard
    assert summary_rows(tmp_path / "results") == {(11, "6"): summary_rows(results)[11, "6"]}

    # A truncated shard stops a new γ, and deleting it is the cure.
    truncate(damaged := tmp_path / shards / "0-of-2.jsonl")
    other = ["summary", "--config", "sizes=[11]", "gammas=[1]", "shards=2"]
    assert (
        "0-of-2.jsonl" in snakemake(tmp_path, *other, succeeds=False).split("error: ", 1)[1].splitlines()[0]
    )
    assert (11, "1") not in summary_rows(tmp_path / "results")
    damaged.unlink()
    snakemake(tmp_path, *other)
    assert summary_rows(tmp_path / "results") == {(11, "1"): summary_rows(results)[11, "1"]}


def truncate(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])


@pytest.fixture
def copied(results, tmp_path):
    return Path(
        shutil.copytree(results, tmp_path / "results", ignore=shutil.ignore_patterns("logs", "figures"))
    )


@pytest.mark.parametrize("fault", ["missing", "truncated", "of another size", "twice", "left out"])
def test_a_bad_shard_stops_the_merge(copied, fault):
    folder = copied / "pruned" / "n011"
    shards = sorted((folder / "shards").iterdir())
    if fault == "missing":
        shards[1].unlink()
    elif fault == "truncated":
        truncate(shards[1])
    elif fault == "left out":
        shards.pop()
    else:
        shutil.copy(shards[0] if fault == "twice" else copied / "pruned/n010/shards/1-of-2.jsonl", shards[1])
    with pytest.raises(TorusError, match="has 2 shards" if fault == "left out" else r"1-of-2\.jsonl"):
        merge_shards(folder / "plan.json", shards, copied, copied / "merged.jsonl")
    assert not (copied / "merged.jsonl").exists()


@pytest.mark.parametrize(
    "name",
    [
        "floor.json",
        "plan.json",
        "shards/1-of-2.jsonl",
        "shortlist.jsonl",
        "gamma6/witnesses/0-of-2.jsonl",
        "gamma6/selection.json",
        "gamma6/exclusions/1-of-2.json",
    ],
)
def test_a_truncated_file_is_named_and_nothing_is_certified(copied, name):
    folder = copied / "pruned" / "n011"
    truncate(folder / name)
    shards = [sorted((folder / "gamma6" / part).iterdir()) for part in ("witnesses", "exclusions")]
    outputs = [copied / "certificate.json", copied / "points.csv"]
    with pytest.raises(TorusError, match=name):
        certify(
            folder / "shortlist.jsonl", *shards, folder / "gamma6/selection.json", mpq(6), copied, *outputs
        )
    assert not any(path.exists() for path in outputs)


@pytest.mark.parametrize("changed", ["certificates/n011_gamma6.json", "points/n011_gamma6.csv"])
def test_no_row_is_written_for_files_that_the_checker_has_not_seen(copied, changed):
    with (copied / changed).open("a") as stream:
        stream.write("\n")
    inputs = [copied / "certificates/n011_gamma6.json"], [copied / "pruned/n011/gamma6/verdict.json"]
    with pytest.raises(TorusError, match=r"verdict\.json"):
        write_summary(*inputs, copied, copied / "new.csv", copied / "new.txt")
    assert not (copied / "new.csv").exists()


def test_a_size_over_the_budget_stops_before_its_search(tmp_path):
    output = snakemake(tmp_path, "--config", "sizes=[28]", "budget=0.001", succeeds=False)
    (message,) = {line for line in output.splitlines() if line.startswith("error: ")}
    assert message.startswith("error: N = 28 would take about 0.0")
    assert "raise `budget`, or move 28 from `sizes` to `best_known_sizes`" in message
    assert "enumerate" not in jobs(output)
