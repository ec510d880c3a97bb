"""The terminal of a torusqmc run, as a logger plugin: a line of progress now and then, and one last word.

Snakemake's own account of every job still goes to its log in `.snakemake/log`. Snakemake imports every
plugin whenever it starts, so this one imports nothing of torusqmc.
"""

import logging
import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from snakemake_logger_plugin_torusqmc.progress import Progress

RESUME = "Interrupted. Finished steps are kept: run the same command again to resume."
# The word of --quiet that hides each kind of record.
_SUBJECT: dict[LogEvent | None, str] = {
    LogEvent.JOB_INFO: "rules",
    LogEvent.JOB_ERROR: "rules",
    LogEvent.GROUP_INFO: "rules",
    LogEvent.GROUP_ERROR: "rules",
    LogEvent.SHELLCMD: "rules",
    LogEvent.JOB_STARTED: "progress",
    LogEvent.JOB_FINISHED: "progress",
    LogEvent.PROGRESS: "progress",
    LogEvent.RESOURCES_INFO: "progress",
    LogEvent.RUN_INFO: "progress",
}
_ABOUT_SINGLE_JOBS = _SUBJECT.keys() - {LogEvent.RESOURCES_INFO, LogEvent.RUN_INFO}


class LogHandler(LogHandlerBase):
    """Passes Snakemake's records on, but for those about single jobs."""

    writes_to_stream = True
    writes_to_file = False
    has_filter = True  # it follows the jobs also under --quiet
    has_formatter = False
    needs_rulegraph = False

    def __post_init__(self) -> None:
        asked = self.common_settings
        self.quiet = {str(subject) for subject in asked.quiet or ()}
        self.shows_jobs = asked.dryrun or asked.verbose or asked.printshellcmds
        self.progress = Progress()
        self.has_started = self.is_interrupted = False
        self.errors: list[str] = []
        self.held_back: list[logging.LogRecord] = []
        self.last_words: Callable[[], str] | None = None
        in_main_thread = threading.current_thread() is threading.main_thread()
        if in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._interrupt)

    def emit(self, record: logging.LogRecord) -> None:
        fields, event = vars(record), getattr(record, "event", None)
        if "last_words" in fields:  # the Snakefile says how to close, also if there is nothing to do
            self.last_words = fields["last_words"]
        elif "is_last_words" in fields:
            self.last_words = record.getMessage
        elif self.common_settings.dryrun:
            self._show(record)
        else:
            self._follow(record, event)
            if self.shows_jobs or not self._is_chatter(record, event):
                self._show(record)

    def close(self) -> None:
        """Snakemake calls this after its own last message."""
        self.progress.stop()
        while self.held_back:
            self._show(self.held_back.pop(0))
        if self.has_started and (words := self._outcome()):
            print(f"\n{words}", file=sys.stderr, flush=True)
        self.has_started = False
        if signal.getsignal(signal.SIGINT) == self._interrupt:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        super().close()

    def _follow(self, record: logging.LogRecord, event: LogEvent | None) -> None:
        self.has_started |= event == LogEvent.WORKFLOW_STARTED
        self.progress.follow(event, vars(record))
        if event == LogEvent.RUN_INFO and not self.quiet & {"progress", "all"}:
            self.progress.start()
        if record.levelno >= logging.ERROR and event not in _ABOUT_SINGLE_JOBS:
            self.errors.append(record.getMessage())

    def _is_chatter(self, record: logging.LogRecord, event: LogEvent | None) -> bool:
        """A plain note among the jobs is shown only if no job follows it."""
        if event in _ABOUT_SINGLE_JOBS:
            self.held_back.clear()
            return True
        if (
            event is None
            and record.levelno == logging.INFO
            and self.progress.total
            and not self.is_interrupted
        ):
            self.held_back.append(record)
            return True
        return getattr(record, "exception", None) == "RuleException" and bool(self.progress.total)

    def _show(self, record: logging.LogRecord) -> None:
        asked, event = self.common_settings, getattr(record, "event", None)
        is_hidden = (
            ("all" in self.quiet and not asked.dryrun)
            or self.quiet & {_SUBJECT.get(event), str(getattr(record, "quietness", None))}
            or (event == LogEvent.SHELLCMD and not asked.printshellcmds)
            or (event == LogEvent.DEBUG_DAG and not asked.debug_dag)
            or (record.levelno == logging.DEBUG and event != LogEvent.DEBUG_DAG and not asked.verbose)
        )
        if not is_hidden and (text := self.format(record)) not in ("", "None"):
            before = "\n" if event == LogEvent.JOB_INFO else ""
            print(before + text, file=sys.stdout if asked.stdout else sys.stderr, flush=True)

    def _outcome(self) -> str:
        """Return the last words. If the run failed, the cause is their last line."""
        if self.is_interrupted:
            return RESUME
        if failures := self.progress.failures():
            return failures
        if not self.progress.total:  # there was nothing to do, or Snakemake has just said why it cannot start
            return self.last_words() if self.last_words and not self.errors else ""
        if self.progress.done < self.progress.total:
            return "error: " + " ".join(self.errors[0].split()) if len(self.errors) > 1 else RESUME
        return self.last_words() if self.last_words else ""

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        self.is_interrupted = True
        signal.default_int_handler(number, frame)
