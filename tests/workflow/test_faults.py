"""Kills, failed writes and swapped files: the run resumes, or stops and names the file."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from driver import (
    jobs,
    latest_log,
    snakemake,
    snakemake_command,
    summary_rows,
    truncate,
    with_startup_code,
)

from torusqmc import checker, optimal_points

pytestmark = pytest.mark.whole_runs

CURE = "delete it and run again"
INTERVALS = {"intervals", "verify_intervals", "interval_table"}
CASE = ["summary", "--config", "sizes=[11]", "gammas=[6]", "shards=2"]

# This stops the chosen job half way through its write, or lets the operating system refuse the write.
SABOTAGE = """
import os, resource, sys, time

def is_victim():
    return "--output" in sys.argv and sys.argv[sys.argv.index("--output") + 1] == os.environ["VICTIM"]

def sabotage(event, arguments):
    if event == "open" and ".partial" in str(arguments[0]) and is_victim() and os.environ["FAULT"] == "full":
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
    if event == "os.rename" and is_victim():
        if os.environ["FAULT"] == "hang":
            print("half way there", flush=True)
            with open("hanging", "w") as flag:
                flag.write(str(os.getpid()))
            time.sleep(600)
        if os.environ["FAULT"] == "die":
            os.kill(os.getpid(), 9)

sys.addaudithook(sabotage)
"""


def sabotaged(folder, fault, victim):
    return with_startup_code(folder, SABOTAGE, FAULT=fault, VICTIM=victim)


def wait_until(holds, run):
    deadline = time.monotonic() + 400
    while not holds():
        assert run.poll() is None and time.monotonic() < deadline
        time.sleep(0.1)


@contextlib.contextmanager
def hanging_run(folder, victim, arguments=CASE):
    """A run in which `victim` is half written. Whatever is left of it afterwards gets SIGKILL."""
    with (folder / "terminal").open("w") as stream:
        run = subprocess.Popen(
            snakemake_command(folder, *arguments),
            stdout=stream,
            stderr=stream,
            env=sabotaged(folder, "hang", victim),
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    try:
        wait_until((folder / "hanging").exists, run)
        yield run
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    (folder / "hanging").unlink()
    assert not (folder / victim).exists()


def kill_while_writing(folder, victim, finished):
    with hanging_run(folder, victim) as run:
        wait_until(lambda: finished in latest_log(folder), run)


def partial_files(folder):
    return list((folder / "results").rglob("*.partial*"))


def proved(folder):
    assert checker.run(folder / "results") == 0
    rows = summary_rows(folder / "results")
    return {case: float(row["wce"]) for case, row in rows.items() if row["status"] == "proved"}


def test_the_same_command_resumes_after_kills_and_a_failed_write(tmp_path):
    shards, certificate = "results/pruned/n011/shards", "results/certificates/n011_gamma6.json"
    kill_while_writing(tmp_path, f"{shards}/1-of-2.jsonl", finished="(Rule: enumerate)")
    assert partial_files(tmp_path)
    first_shard = (tmp_path / shards / "0-of-2.jsonl").stat().st_mtime_ns
    kill_while_writing(tmp_path, certificate, finished="(Rule: exclude)")
    assert jobs(latest_log(tmp_path))["enumerate"] == 1

    output = snakemake(tmp_path, *CASE, succeeds=False, env=sabotaged(tmp_path, "full", certificate))
    assert output.splitlines()[-1] == f"error: cannot write {certificate}: File too large"
    assert not (tmp_path / certificate).exists()
    assert not (tmp_path / "results" / "tables" / "summary.csv").exists()
    assert not partial_files(tmp_path)

    output = snakemake(tmp_path, *CASE, succeeds=False, env=sabotaged(tmp_path, "die", certificate))
    assert output.splitlines()[-1] == "error: the job was killed, perhaps for lack of memory"

    assert (
        set(jobs(snakemake(tmp_path, *CASE)))
        <= {"certify", "replay", "verify", "summarize", "summary"} | INTERVALS
    )
    assert (tmp_path / shards / "0-of-2.jsonl").stat().st_mtime_ns == first_shard
    assert proved(tmp_path) == {(11, "6"): pytest.approx(optimal_points(11, 6).wce, rel=1e-14)}

    # A truncated shard stops a new γ, and deleting it is the cure.
    truncate(damaged := tmp_path / shards / "0-of-2.jsonl")
    other = ["summary", "--config", "sizes=[11]", "gammas=[1]", "shards=2"]
    assert "0-of-2.jsonl" in snakemake(tmp_path, *other, succeeds=False).splitlines()[-1]
    assert (11, "1") not in summary_rows(tmp_path / "results")
    damaged.unlink()
    snakemake(tmp_path, *other)
    assert proved(tmp_path) == {(11, "1"): pytest.approx(optimal_points(11, 1).wce, rel=1e-14)}


def test_a_long_job_shows_its_progress_and_ctrl_c_says_how_to_resume(tmp_path):
    arguments, victim = ["plans", "--config", "sizes=[4]"], "results/pruned/n004/floor.json"
    with hanging_run(tmp_path, victim, arguments) as run:
        wait_until(lambda: ": half way there" in (tmp_path / "terminal").read_text(), run)
        assert "    floor, N = 4, for 0:" in (tmp_path / "terminal").read_text()
        os.killpg(run.pid, signal.SIGINT)
        assert run.wait(timeout=200) != 0
    assert "run the same command again to resume" in (tmp_path / "terminal").read_text().splitlines()[-1]
    assert set(jobs(snakemake(tmp_path, *arguments))) == {"floor", "plan", "plans"}


def test_only_a_real_run_on_the_same_host_clears_a_lock(tmp_path):
    arguments, victim = ["plans", "--config", "sizes=[4]"], "results/pruned/n004/incumbent.json"
    with hanging_run(tmp_path, victim, arguments):
        assert "cannot be locked" in snakemake(tmp_path, *arguments, succeeds=False)
    left = {*(tmp_path / ".snakemake" / "locks").iterdir(), *partial_files(tmp_path)}
    assert len(left) > 2

    # To another host this run looks the same whether it is dead or alive.
    elsewhere = with_startup_code(tmp_path, "import socket; socket.gethostname = lambda: 'elsewhere'")
    assert "cannot be locked" in snakemake(tmp_path, *arguments, succeeds=False, env=elsewhere)
    snakemake(tmp_path, "--dry-run", *arguments)
    assert all(path.exists() for path in left)

    snakemake(tmp_path, *arguments)
    assert not any(path.exists() for path in left)


def is_running(process):
    with contextlib.suppress(FileNotFoundError):
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


@pytest.mark.parametrize(
    "options", [["--no-hooks"], ["--persistence-backend", "db", "--set-threads", "incumbent=2"]]
)
def test_jobs_end_with_a_killed_run_and_the_same_command_resumes(tmp_path, options):
    """With two threads a job has no server, and is a Python of its own."""
    victim = "results/pruned/n004/incumbent.json"
    arguments = [victim, *options]
    with hanging_run(tmp_path, victim, arguments) as run:
        wait_until((tmp_path / "hanging").read_text, run)
        job = int((tmp_path / "hanging").read_text())
        run.kill()  # Snakemake alone, and not its process group
        deadline = time.monotonic() + 100
        while is_running(job):
            assert time.monotonic() < deadline
            time.sleep(0.1)
    snakemake(tmp_path, *arguments)
    assert (tmp_path / victim).exists()


def test_a_run_recovers_from_an_emptied_kernel_cache_and_needs_no_home(tmp_path):
    (tmp_path / "file").touch()  # nothing can be made under it, even by root
    homeless = {name: value for name, value in os.environ.items() if name != "XDG_CACHE_HOME"}
    homeless |= {"HOME": str(tmp_path / "file" / "home"), "TORUSQMC_CACHE": str(tmp_path / "cache")}
    command = [sys.executable, "-m", "torusqmc", "run", "--forceall", "results/pruned/n004/incumbent.json"]
    run = partial(subprocess.run, command, cwd=tmp_path, check=True, capture_output=True)
    run(env=homeless)
    cached = list((tmp_path / "cache").rglob("*.nb?"))
    for path in cached:
        path.write_bytes(b"")
    run(env=homeless)
    assert cached and all(path.stat().st_size for path in cached)
    run(env=homeless | {"TORUSQMC_CACHE": str(tmp_path / "file" / "cache")})


def test_a_file_swapped_for_an_older_one_fails_the_run_and_deleting_it_is_the_cure(finished, tmp_path):
    results = tmp_path / "results"
    for victim, other in (
        ("points/n005_gamma2.csv", "best_known/n006_gamma2.csv"),
        ("intervals/n005_to6.json", "certificates/n005_gamma2.json"),
    ):
        shutil.copyfile(results / other, results / victim)
        os.utime(results / victim, (1e9, 1e9))
        output = finished(succeeds=False)
        assert output.splitlines()[-1] == f"error: results/{victim} is not as the checker passed it: {CURE}"
        assert "Proved" not in output
        (results / victim).unlink()
        assert "Proved optimal and verified" in finished()
    assert "Nothing to be done" in finished()
    assert checker.run(results) == 0


def test_a_size_over_the_budget_stops_before_its_search(tmp_path):
    output = snakemake(tmp_path, "--config", "sizes=[28]", "budget=0.001", succeeds=False)
    message = output.splitlines()[-1]
    assert message.startswith("error: N = 28 would take about 0.0")
    assert "raise `budget`, or move 28 from `sizes` to `best_known_sizes`" in message
    assert "enumerate" not in jobs(output)
