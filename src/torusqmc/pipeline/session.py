"""One reading of the Snakefile: its config, the digests of its code, and what a run says at its end."""

import atexit
import logging
import os
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.files import PACKAGE, PROJECT, digest, digest_of
from torusqmc.methods.method import Method
from torusqmc.pipeline import internals, launch
from torusqmc.pipeline.closing import closing_message
from torusqmc.pipeline.code_digest import CHECKER_METHODS, Sources, files_of
from torusqmc.pipeline.config import load_settings, overlaid
from torusqmc.pipeline.configfile import read_config
from torusqmc.pipeline.job import results_of
from torusqmc.pipeline.locks import METADATA, recover_and_register
from torusqmc.pipeline.steps import Step
from torusqmc.pipeline.work import Workload
from torusqmc.stored.seal import check_seal

DEFAULT_CONFIG = Path("config", "config.yaml")
SCHEMA = PROJECT / "workflow" / "schemas" / "config.schema.yaml"
SCRIPTS = PROJECT / "workflow" / "scripts"


class Session:
    """What the rules share. `workflow`, `config` and `logger` are the Snakefile's."""

    def __init__(self, workflow: Any, config: Mapping[str, Any], logger: logging.Logger) -> None:
        self.logger = logger
        # As a module we get our config from the importing workflow, whose files and locks are not ours.
        is_main = Path(workflow.basedir).resolve() in (PROJECT, PROJECT / "workflow")
        given = internals.config_sources(workflow, config) if is_main else internals.ConfigSources([], config)
        local = [DEFAULT_CONFIG] if is_main and DEFAULT_CONFIG.exists() else []
        files = [PROJECT / DEFAULT_CONFIG, *local, *given.files]
        self.config = overlaid([*map(read_config, files), given.overrides])
        self.config_name = _config_name(given)
        self.settings = load_settings(self.config, SCHEMA)
        self.workload = Workload(self.settings)
        os.environ.update(launch.variables(str(SCRIPTS)))
        self.results: Path | None = None  # known once a target needs the summary
        self.sources = Sources(METADATA / "torusqmc-code.json")
        self.code = cache(self._code)
        self.step = cache(partial(Step, workload=self.workload, code=self.code))
        if is_main and internals.starts_jobs(workflow):
            recover_and_register(Path("results"))
            atexit.register(self.sources.save)

    def job(self, rule: str, *unimported: str) -> str:
        """Return the command of a rule that belongs to no method.

        `unimported` are patterns for files of the package that its code reads, or loads by their names.
        """
        files = sorted(file for pattern in unimported for file in PACKAGE.glob(pattern))
        digests = [self.sources.digest(file) if file.suffix == ".py" else digest(file) for file in files]
        return launch.command(rule, digest_of(" ".join([self.code(rule), *digests]).encode())[:20])

    def will_close_with(self, summary: str) -> None:
        """Tell the terminal that a target of this run needs the summary, and where that lies."""
        if self.results is None:
            self.results = results_of(Path(summary).absolute())
            self.logger.info("", extra={"last_words": partial(closing_message, self.results)})

    def close(self) -> None:
        """The hook `onsuccess`. Without our logger plugin, this is all that closes a run."""
        if self.results:
            self.logger.info(closing_message(self.results), extra={"is_last_words": True})

    def _code(self, rule: str, method: Method | None = None) -> str:
        """Return a digest of the code that a rule runs: all of it, or that for the cases of one method."""
        script = SCRIPTS / f"{rule}.py"
        if method is None:
            return self.sources.digest(script)
        own = files_of((method.stages[rule].part or "").partition(":")[0])
        if PACKAGE / "checker" / "__init__.py" in self.sources.modules(script, own):
            for checks in (CHECKER_METHODS / name for name in method.checks):
                own += checks.rglob("*.py") if checks.is_dir() else [checks.with_suffix(".py")]
        return self.sources.digest(script, own)


def breaks_its_seal(table: str) -> bool:
    """Tell whether a table exists, and a file behind it is not as the checker passed it."""
    try:
        check_seal(results_of(Path(table)), Path(table))
    except TorusError:
        return Path(table).exists()
    return False


def _config_name(given: internals.ConfigSources) -> str:
    """Say which config is running, with no path of the machine in it."""
    name = " ".join(f"config/{path.name}" for path in given.files) or DEFAULT_CONFIG.as_posix()
    return name + (f", with {', '.join(given.overrides)} overridden" if given.overrides else "")
