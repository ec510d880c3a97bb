# What the rules share. The paths are in torusqmc.pipeline.layout, and a rule of the chain asks
# `step(NAME)` what the method of its case reads, runs and costs.
import os
import sys
import time
from pathlib import Path

# A checkout runs its own source, whichever copy of the package is installed.
SOURCE = Path(str(workflow.current_basedir), os.pardir, os.pardir, "src").resolve()
if (SOURCE / "torusqmc").is_dir() and "torusqmc" not in sys.modules:
    sys.path.insert(0, str(SOURCE))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(SOURCE), os.getenv("PYTHONPATH")])))

from torusqmc.errors import TorusError
from torusqmc.methods.chain import EVIDENCE, File
from torusqmc.methods.method import SHORT_JOB
from torusqmc.pipeline import layout
from torusqmc.pipeline.job import results_of
from torusqmc.pipeline.session import Session, breaks_its_seal
from torusqmc.pipeline.work import INTERVAL_RESULT, RESULT, files_of

try:
    SESSION = Session(workflow, config, logger)
except TorusError as error:
    sys.exit(f"config error: {error}")
config.update(SESSION.config)
SETTINGS, WORKLOAD = SESSION.settings, SESSION.workload

# A rule's param `job` is the command that runs its script in workflow/scripts, with a digest of its code.
step, job = SESSION.step, SESSION.job
STARTED = time.time_ns()  # names a job that no earlier run has done


wildcard_constraints:
    **layout.WILDCARDS,


def certificates_to_summarize(wildcards):
    SESSION.will_close_with(rules.summarize.output.table)
    return files_of(WORKLOAD.works, File.CERTIFICATE)


def recheck_if_changed(wildcards):
    """Snakemake misses a file that was swapped for an older one. Then a job looks, once all else is done."""
    tables = rules.summarize.output.table, rules.interval_table.output.table
    return [layout.RECHECKED.format(moment=STARTED)] if any(map(breaks_its_seal, tables)) else []
