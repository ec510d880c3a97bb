"""The jobs of a run, as its log records and their own logs tell of them."""

import os
import re
import sys
import threading
import time
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple

from snakemake_interface_logger_plugins.common import LogEvent

_SHORTEST_WAIT, _LONGEST_WAIT = 5, 60  # seconds between lines; within these, a tenth of the time so far
_JOBS_SHOWN = 4
_LOG_TAIL = 4096


class Job(NamedTuple):
    """A job that has been started."""

    name: str
    log: Path | None
    start: float


class Progress:
    """Counts the jobs, and says now and then how far the run is and what its long jobs last logged."""

    def __init__(self) -> None:
        self.began = time.monotonic()
        self.done = self.total = 0
        self.folder = Path()  # Snakemake may have left it by the time that a record arrives
        self.running: dict[int, Job] = {}
        self.failed: dict[str, str] = {}
        self.over = threading.Event()

    def follow(self, event: LogEvent | None, fields: Mapping[str, Any]) -> None:
        """Take in one of Snakemake's records."""
        if event == LogEvent.WORKFLOW_STARTED:
            self.folder = Path(fields.get("cwd", ""))
        elif event == LogEvent.RUN_INFO:
            self.total = fields.get("stats", {}).get("total", self.total)
        elif event == LogEvent.PROGRESS:
            self.done, self.total = fields["done"], fields["total"]
        elif event == LogEvent.JOB_INFO:
            name = job_name(fields["rule_name"], fields["wildcards"])
            self.running[fields["jobid"]] = Job(name, next(map(Path, fields["log"]), None), time.monotonic())
        elif event == LogEvent.JOB_FINISHED:
            if job := self.running.pop(fields["job_id"], None):
                self.failed.pop(job.name, None)  # it was tried again
        elif event == LogEvent.JOB_ERROR:
            job = self.running.pop(fields["jobid"], None)
            if job and (cause := self._failure(job)):
                self.failed[job.name] = cause

    def start(self) -> None:
        threading.Thread(target=self._keep_showing, daemon=True).start()

    def stop(self) -> None:
        self.over.set()

    def failures(self) -> str:
        """Say why the first few jobs failed, with the very first one last."""
        return "\n".join(reversed(list(self.failed.values())[:_JOBS_SHOWN]))

    def _keep_showing(self) -> None:
        while not self.over.wait(
            min(max((time.monotonic() - self.began) / 10, _SHORTEST_WAIT), _LONGEST_WAIT)
        ):
            lines = [f"[{_since(self.began)}] {self.done} of {self.total} steps done"]
            long = [
                job for job in list(self.running.values()) if time.monotonic() - job.start > _SHORTEST_WAIT
            ]
            for job in long[:_JOBS_SHOWN]:
                lines.append(f"    {job.name}, for {_since(job.start)}: {self._last_line(job) or 'starting'}")
            if len(long) > _JOBS_SHOWN:
                lines.append(f"    and {len(long) - _JOBS_SHOWN} more")
            print("\n".join(lines), file=sys.stderr, flush=True)

    def _failure(self, job: Job) -> str | None:
        """Say why a job failed. Snakemake fails a whole group, also jobs that finished or never began."""
        last = self._last_line(job)
        if last is None or last.startswith("cost: "):
            return None
        cause = last if last.startswith("error: ") else f"error: {last or 'it ended without a word'}"
        return f"The step {job.name} failed. Its log is {job.log}.\n{cause}"

    def _last_line(self, job: Job) -> str | None:
        """Return None if the job has no log."""
        try:
            with (self.folder / (job.log or "")).open("rb") as stream:
                stream.seek(max(0, stream.seek(0, os.SEEK_END) - _LOG_TAIL))
                text = stream.read().decode(errors="replace")
        except OSError:
            return None
        return "".join(filter(str.isprintable, text.strip().rpartition("\n")[2]))


def job_name(rule: str, wildcards: Mapping[str, str]) -> str:
    """Name a job for a person.

    >>> job_name("minimize", {"n": "016", "space": "_d3", "folder": "gamma3_2/", "shard": "0", "shards": "2"})
    'minimize, N = 16, γ = 3/2, d = 3, shard 0 of 2'
    >>> job_name("verify", {"n": "016", "space": "_star_q16", "folder": "gamma1/"})
    'verify, N = 16, star, q = 16'
    """
    parts, traits = [rule], wildcards.get("space", "").split("_")[1:]
    if "entry" in wildcards:
        parts.append(wildcards["entry"].removesuffix("."))
    if "n" in wildcards:
        parts.append(f"N = {wildcards['n'].lstrip('0')}")
    gamma = re.fullmatch(r"([a-z]*)(\d[\d_-]*).", wildcards.get("gamma") or wildcards.get("folder", ""))
    if gamma and not any(map(str.isalpha, traits)):  # a kernel that is named has no weight
        parts.append(f"{'up to ' * (gamma[1] == 'to')}γ = {gamma[2].replace('_', '/').replace('-', ',')}")
    parts += [trait if trait.isalpha() else f"{trait[:1]} = {trait[1:]}" for trait in traits]
    if wildcards.get("shards", "1") != "1":
        parts.append(f"shard {wildcards.get('shard')} of {wildcards['shards']}")
    return ", ".join(parts)


def _since(start: float) -> timedelta:
    return timedelta(seconds=round(time.monotonic() - start))
