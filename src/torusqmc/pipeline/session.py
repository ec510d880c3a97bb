"""One run of Snakemake, from its config to its last words. Only this file reaches into Snakemake."""

import atexit
import json
import os
import shlex
import sys
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from subprocess import Popen
from typing import Any

from snakemake.io import PeriodicityDetector
from snakemake.logging import logger
from snakemake.utils import update_config

from torusqmc.files import digest_of, write_text
from torusqmc.pipeline import launch
from torusqmc.pipeline.closing import closing_message
from torusqmc.pipeline.config import load_settings
from torusqmc.pipeline.configfile import read_config
from torusqmc.pipeline.console import Console
from torusqmc.pipeline.forkserver import start_servers
from torusqmc.pipeline.job import RESULTS
from torusqmc.pipeline.locks import LOCKS, METADATA, clear_after_dead_runs, sign_locks
from torusqmc.pipeline.meaning import PACKAGE, Sources
from torusqmc.pipeline.unchanged import plain_command, state_of, write_stamp

DEFAULT_CONFIG = Path("config", "config.yaml")


class Session:
    """Reads the settings, and looks after the locks, the servers and the terminal."""

    def __init__(self, workflow: Any) -> None:
        self.workflow, self.root = workflow, Path(workflow.basedir)
        self.scripts = self.root / "workflow" / "scripts"
        self.sources = Sources(METADATA / "torusqmc-meanings.json")
        # Taken before any of it is read, so that an edit during the run cannot hide behind the stamp.
        self.places_read = self._places_read()
        self.state_at_start = state_of(self.places_read)
        self.config = self._read_config()
        self.settings = load_settings(self.config, self.root / "workflow" / "schemas" / "config.schema.yaml")
        # Snakemake takes the zeros of a γ such as 1e-20 for a rule that feeds itself. None of ours can.
        PeriodicityDetector.is_periodic = lambda *_: None
        self.console = Console()
        self.servers: Popen[bytes] | None = None
        self.succeeded: bool | None = None
        shown = workflow.output_settings
        if workflow.is_main_process and not shown.dryrun:
            self.alive = clear_after_dead_runs(RESULTS)
            self.console.attach(logger, hide_jobs=not (shown.verbose or shown.printshellcmds))
            atexit.register(self._last_words, Path.cwd())  # Snakemake prints more after its own hooks

    def code(self, rule: str, *data: str) -> str:
        """Return the param that makes a rule stale when its code, or `data` in the package, changes."""
        digests = [digest_of((PACKAGE / path).read_bytes())[:20] for path in data]
        return " ".join([self.sources.digest(self.scripts / f"{rule}.py"), *digests])

    def shell_prefix(self) -> str:
        """Define the shell function `job`, which runs a script. Snakemake does not track the prefix."""
        launcher = shlex.join([sys.executable, "-I", "-S", launch.__file__])
        function = f'job() {{ exec {launcher} {shlex.quote(str(self.scripts))}/"$1".py "${{@:2}}"; }}'
        return f"set -euo pipefail; {function}; ".replace("{", "{{").replace("}", "}}")

    def config_name(self) -> str:
        """Say which config is running, with no path of the machine in it."""
        given = self.workflow.config_settings
        name = " ".join(f"config/{Path(path).name}" for path in given.configfiles) or "config/config.yaml"
        return name + (f", with {', '.join(given.config)} overridden" if given.config else "")

    def start(self) -> None:
        """The hook `onstart`."""
        workflow = self.workflow
        self.succeeded = False
        sign_locks(getattr(workflow.persistence, "_lockfile", {}).values())
        self._drop_default_rate_limit()
        if not workflow.local_exec:
            self._freeze_config_files()
        elif not workflow.touch:
            jobs = Counter(job.rule.name for job in workflow.dag.needrun_jobs() if job.rule.shellcmd)
            self.servers = start_servers({self.scripts / f"{rule}.py": count for rule, count in jobs.items()})
        if not self._is_quiet_about("progress"):
            self.console.show_progress(len(workflow.dag))

    def finish(self, *, succeeded: bool) -> None:
        """The hooks `onsuccess` and `onerror`."""
        self.succeeded = succeeded
        self.console.over.set()
        if self.servers:
            self.servers.communicate()

    def _read_config(self) -> dict[str, Any]:
        """Lay each source over the last: the defaults, this folder's config, --configfile and --config."""
        given = self.workflow.config_settings
        local = [DEFAULT_CONFIG] if DEFAULT_CONFIG.exists() else []
        config: dict[str, Any] = {}
        for path in [self.root / DEFAULT_CONFIG, *local, *given.configfiles]:
            _overlay(config, read_config(path))
        _overlay(config, given.config)
        return config

    def _freeze_config_files(self) -> None:
        """A cluster job reads the config again, without our profile. Give it a copy that cannot fail it."""
        text = json.dumps(self.config)
        copy = METADATA.absolute() / f"torusqmc-config-{digest_of(text.encode())[:16]}.json"
        write_text(copy, text)
        self.workflow.config_settings.configfiles = [copy]

    def _drop_default_rate_limit(self) -> None:
        """Snakemake's rate limiter gains a timer with every job, until the scheduler spins on a whole core.

        Its default of 100 jobs a second limits nothing here, so only a limit that the user chose is kept.
        """
        limiter = getattr(self.workflow.scheduler, "job_rate_limiter", None)
        if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
            self.workflow.scheduler.job_rate_limiter = None

    def _is_quiet_about(self, subject: str) -> bool:
        return any(str(level) in (subject, "all") for level in self.workflow.output_settings.quiet or ())

    def _last_words(self, working_folder: Path) -> None:
        self.console.over.set()
        os.chdir(working_folder)  # Snakemake has left it by now
        self.sources.save()
        if self.succeeded or self.console.nothing_to_do:
            jobs = list(self.workflow.dag.jobs)
            # A run for an earlier stage has not checked the summary that may lie there.
            message = closing_message(RESULTS) if any(job.rule.name == "summarize" for job in jobs) else ""
            self._leave_stamp(jobs, message)
        elif self.succeeded is False or self.console.interrupted:
            message = self.console.failure()
        else:
            return
        if message:
            print(f"\n{message}", file=sys.stderr)

    def _leave_stamp(self, jobs: list[Any], message: str) -> None:
        """Leave one only if the same command would now find nothing to do."""
        command, asked = plain_command(sys.argv[1:], self.workflow.rundir), self.workflow.dag_settings
        forced = asked.forceall or asked.forcerun or asked.forcetargets
        always_runs = any(job.rule.shellcmd and not job.output for job in jobs)
        complete = all(Path(file).exists() for job in jobs for file in job.output)
        unedited = state_of(self.places_read) == self.state_at_start
        if command and complete and unedited and not forced and not always_runs:
            written = [RESULTS, METADATA / "metadata", METADATA / "incomplete", LOCKS]
            write_stamp(command, self.places_read + [place.absolute() for place in written], message)

    def _places_read(self) -> list[Path]:
        """Return all that decides which jobs there are: the code, the configs and the profiles."""
        ours = [self.root / name for name in ("Snakefile", "workflow", DEFAULT_CONFIG, "profiles", "formal")]
        theirs = [DEFAULT_CONFIG.absolute(), Path(self.workflow.rundir, "profiles")]
        return [PACKAGE, *ours, *theirs, *self.workflow.config_settings.configfiles]


def _overlay(config: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Merge as Snakemake does. A mapping takes the place of any other kind of value."""
    for key, value in changes.items():
        if isinstance(value, Mapping) and not isinstance(config.get(key), Mapping):
            config[key] = {}
    update_config(config, changes)
