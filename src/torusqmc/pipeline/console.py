"""What a run shows in the terminal: a line of progress now and then, and one last word.

Snakemake's own account of every job still goes to its log in `.snakemake/log`.
"""

import logging
import signal
import sys
import threading
import time
from collections.abc import Mapping
from datetime import timedelta
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from snakemake_interface_logger_plugins.common import LogEvent

RESUME = "Interrupted. Finished steps are kept: run the same command again to resume."
_ABOUT_SINGLE_JOBS = {
    LogEvent.JOB_INFO,
    LogEvent.JOB_STARTED,
    LogEvent.JOB_FINISHED,
    LogEvent.JOB_ERROR,
    LogEvent.GROUP_INFO,
    LogEvent.GROUP_ERROR,
    LogEvent.PROGRESS,
}
_CHATTER = ("Select jobs to execute", "RuleException:\nCalledProcessError")
_SHORTEST_WAIT, _LONGEST_WAIT = 5, 60  # seconds between lines; within these, a tenth of the time so far
_JOBS_SHOWN = 4
_LOG_TAIL = 4096


class Job(NamedTuple):
    """A job that has been started."""

    name: str
    log: Path | None
    start: float


class Console(logging.Handler):
    """Follows a run through Snakemake's log records."""

    def __init__(self) -> None:
        super().__init__()
        self.start = time.monotonic()
        self.done = self.total = 0
        self.running: dict[int, Job] = {}
        self.failures: dict[int, str] = {}
        self.errors: list[str] = []
        self.interrupted = self.nothing_to_do = False
        self.over = threading.Event()

    def attach(self, logger: logging.Logger, *, hide_jobs: bool) -> None:
        """Listen to Snakemake's logger and for Ctrl-C."""
        for handler in logger.handlers:
            if hide_jobs and handler.name == "DefaultStreamHandler":
                handler.addFilter(_is_worth_showing)
        logger.addHandler(self)
        in_main_thread = threading.current_thread() is threading.main_thread()
        if in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)

    def emit(self, record: logging.LogRecord) -> None:
        fields: Mapping[str, Any] = vars(record)
        event = fields.get("event")
        if event == LogEvent.JOB_INFO:
            log = Path(fields["log"][0]) if fields["log"] else None
            name = job_name(fields["rule_name"], fields["wildcards"])
            self.running[fields["jobid"]] = Job(name, log, time.monotonic())
        elif event == LogEvent.JOB_FINISHED:
            self.running.pop(fields["job_id"], None)
        elif event == LogEvent.PROGRESS:
            self.done, self.total = fields["done"], fields["total"]
        elif event == LogEvent.JOB_ERROR:
            job = self.running.pop(fields["jobid"], None)
            if job and (cause := _failure(job)):
                self.failures[fields["jobid"]] = cause
        elif record.levelno >= logging.ERROR and not self.over.is_set():  # later ones only say that it failed
            self.errors.append(str(record.msg))
        elif str(record.msg).startswith("Nothing to be done"):
            self.nothing_to_do = True

    def show_progress(self, total: int) -> None:
        """From now on, print how far the run is and what its long jobs last logged."""
        self.total = total
        threading.Thread(target=self._keep_showing, daemon=True).start()

    def failure(self) -> str:
        """Return the last words of a run that did not finish. The cause is the last line."""
        if self.interrupted or not (self.failures or self.errors):
            return RESUME
        causes = list(self.failures.values())[:_JOBS_SHOWN] or ["error: " + " ".join(self.errors[0].split())]
        return "\n".join(reversed(causes))

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self.interrupted = True
        signal.default_int_handler(number, frame)

    def _keep_showing(self) -> None:
        while not self.over.wait(
            min(max((time.monotonic() - self.start) / 10, _SHORTEST_WAIT), _LONGEST_WAIT)
        ):
            lines = [f"[{_since(self.start)}] {self.done} of {self.total} steps done"]
            long = [
                job for job in list(self.running.values()) if time.monotonic() - job.start > _SHORTEST_WAIT
            ]
            for job in long[:_JOBS_SHOWN]:
                lines.append(f"    {job.name}, for {_since(job.start)}: {_last_line(job.log) or 'starting'}")
            if len(long) > _JOBS_SHOWN:
                lines.append(f"    and {len(long) - _JOBS_SHOWN} more")
            print("\n".join(lines), file=sys.stderr, flush=True)


def job_name(rule: str, wildcards: Mapping[str, str]) -> str:
    """Name a job for a person.

    >>> job_name("minimize", {"n": "016", "gamma": "3_2", "shard": "0", "shards": "2"})
    'minimize, N = 16, γ = 3/2, shard 0 of 2'
    """
    parts = [rule]
    if "n" in wildcards:
        parts.append(f"N = {int(wildcards['n'])}")
    if "gamma" in wildcards:
        parts.append(f"γ = {wildcards['gamma'].replace('_', '/').replace('-', ',')}")
    if reach := wildcards.get("reach"):
        parts.append(f"{'up to ' * reach.startswith('to')}γ = {reach[2:-1].replace('_', '/')}")
    parts += [f"{part[0]} = {part[1:]}" for part in wildcards.get("space", "").split("_")[1:]]
    if wildcards.get("shards", "1") != "1":
        parts.append(f"shard {wildcards['shard']} of {wildcards['shards']}")
    return ", ".join(parts)


def _is_worth_showing(record: logging.LogRecord) -> bool:
    return getattr(record, "event", None) not in _ABOUT_SINGLE_JOBS and not str(record.msg).startswith(
        _CHATTER
    )


def _failure(job: Job) -> str | None:
    """Say why a job failed. In a group Snakemake fails them all, also those that finished or never began."""
    last = _last_line(job.log)
    if last.startswith("cost: ") or not (job.log and job.log.exists()):
        return None
    cause = last if last.startswith("error: ") else f"error: {last or 'it ended without a word'}"
    return f"The step {job.name} failed. Its log is {job.log}.\n{cause}"


def _last_line(log: Path | None) -> str:
    if log is None:
        return ""
    try:
        with log.open("rb") as stream:
            stream.seek(max(0, log.stat().st_size - _LOG_TAIL))
            text = stream.read().decode(errors="replace")
    except OSError:
        return ""
    return "".join(filter(str.isprintable, text.strip().rpartition("\n")[2]))


def _since(start: float) -> timedelta:
    return timedelta(seconds=round(time.monotonic() - start))
