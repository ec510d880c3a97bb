# Settings, paths and helpers that the other rule files share.
import os
import sys
from functools import cache
from pathlib import Path

ROOT = Path(workflow.basedir)
PYTHON = sys.executable

# A checkout runs its own source, whichever copy of the package is installed.
if (ROOT / "src" / "torusqmc").is_dir():
    sys.path.insert(0, str(ROOT / "src"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [sys.path[0], os.environ.get("PYTHONPATH")]))

from torusqmc.pipeline.config import load_settings
from torusqmc.errors import TorusError
from torusqmc.gamma import gamma_from_label, gamma_label
from torusqmc.limits import MAX_FLOORED_SIZE
from torusqmc.pipeline.resume import clear_dead_locks
from torusqmc.pipeline.sources import PACKAGE, source_files

try:
    SETTINGS = load_settings(config, ROOT / "workflow" / "schemas" / "config.schema.yaml")
except TorusError as error:
    sys.exit(f"config error: {error}")

if workflow.is_main_process:
    RUNNING = clear_dead_locks(Path(".snakemake"))

SIZES = [f"{n:03d}" for n in SETTINGS.sizes]
BEST_KNOWN_SIZES = [f"{n:03d}" for n in SETTINGS.best_known_sizes]
GAMMAS = [gamma_label(gamma) for gamma in SETTINGS.gammas]

SEARCH = f"results/{SETTINGS.method}/n{{n}}"
CELLS = SEARCH + "/gamma{gamma}"
LOGS = f"results/logs/{SETTINGS.method}/n{{n}}"
CASE = "n{n}_gamma{gamma}"
SUMMARY = "results/tables/summary.csv"
CLOSING_MESSAGE = "results/tables/summary.txt"


wildcard_constraints:
    n=r"\d{3,4}",
    gamma=r"\d+(_\d+)?",
    shard=r"\d+",
    shards=r"\d+",


def tracked(path):
    """Name a source file relative to the working folder if it can, so that a checkout can be moved."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


@cache
def code(script):
    """The inputs that make a rule stale when its script, or a module that it imports, is edited."""
    path = ROOT / "workflow" / "scripts" / f"{script}.py"
    return {"script": tracked(path), "modules": [tracked(module) for module in source_files(path)]}


def command(options):
    """Run the rule's script with its output in the log, and show the log's end if it fails."""
    script = "PYTHONUTF8=1 {PYTHON:q} -P {input.script:q} "
    return script + options + " > {log:q} 2>&1 || {{ tail -n 12 {log:q} >&2; exit 1; }}"


def gamma_value(wildcards):
    return str(gamma_from_label(wildcards.gamma))


def each_shard(pattern, shard_count):
    """An input function for the files of all the shards of a size."""

    def paths(wildcards):
        count = shard_count(int(wildcards.n))
        return expand(pattern, **wildcards, shard=range(count), shards=count)

    return paths


def drop_default_rate_limit():
    """Snakemake's rate limiter gains a timer with every job, until the scheduler spins on a whole core.

    Its default of 100 jobs a second limits nothing here, so only a limit that the user chose is kept.
    """
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if limiter and (limiter.max_jobs, limiter.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


def print_closing_message():
    # A run for an earlier stage has not checked the summary that may lie there.
    if any(SUMMARY in job.output for job in workflow.dag.jobs):
        print(f"\n{Path(CLOSING_MESSAGE).read_text(encoding='utf-8')}", file=sys.stderr, end="")
        places = [
            "report.html",
            "tables/summary.csv",
            "points",
            "best_known",
            "certificates",
            "figures",
            "logs",
        ]
        present = ", ".join(place for place in places if Path("results", place).exists())
        print(f"The files are in {Path('results').resolve()}: {present}.", file=sys.stderr)
