# The settings, the paths, and the functions that the rules share.
import os
import sys
from pathlib import Path

# A checkout runs its own source, whichever copy of the package is installed.
SOURCE = Path(workflow.basedir, "src")
if (SOURCE / "torusqmc").is_dir():
    sys.path.insert(0, str(SOURCE))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(SOURCE), os.getenv("PYTHONPATH")])))
    if "torusqmc" in sys.modules and not Path(sys.modules["torusqmc"].__file__).is_relative_to(SOURCE):
        for name in [name for name in sys.modules if name.partition(".")[0] == "torusqmc"]:
            del sys.modules[name]

from torusqmc.errors import TorusError
from torusqmc.gamma import gamma_from_label, gamma_label
from torusqmc.limits import MAX_FLOORED_SIZE
from torusqmc.pipeline import resources as needs
from torusqmc.pipeline.session import Session

try:
    SESSION = Session(workflow)
except TorusError as error:
    sys.exit(f"config error: {error}")
SETTINGS = SESSION.settings
config.update(SESSION.config)

# `job NAME` runs workflow/scripts/NAME.py, and the param `code(NAME)` is a digest of what that means.
shell.prefix(SESSION.shell_prefix())
code = SESSION.code

SIZES = [f"{n:03d}" for n in SETTINGS.sizes]
BEST_KNOWN_SIZES = [f"{n:03d}" for n in SETTINGS.best_known_sizes]
GAMMAS = [gamma_label(gamma) for gamma in SETTINGS.gammas]
PRUNED = SETTINGS.method == "pruned"

# For each N.
SEARCH = f"results/{SETTINGS.method}/n{{n}}"
LOGS = f"results/logs/{SETTINGS.method}/n{{n}}"
INCUMBENT = "results/pruned/n{n}/incumbent.json"
FLOOR = "results/pruned/n{n}/floor.json"
PLAN = f"{SEARCH}/plan.json"
SHARD = f"{SEARCH}/shards/{{shard}}-of-{{shards}}.jsonl"
REPLAY = f"{SEARCH}/replays/{{shard}}-of-{{shards}}.json"
SHORTLIST = f"{SEARCH}/shortlist.jsonl"

# For each N and γ.
CELLS = f"{SEARCH}/gamma{{gamma}}"
WITNESSES = f"{CELLS}/witnesses/{{shard}}-of-{{shards}}.jsonl"
SELECTION = f"{CELLS}/selection.json"
EXCLUSION = f"{CELLS}/exclusions/{{shard}}-of-{{shards}}.json"
VERDICT = f"{CELLS}/verdict.json"
CERTIFICATE = "results/certificates/n{n}_gamma{gamma}.json"
POINTS = "results/points/n{n}_gamma{gamma}.csv"

# For the sizes that are not proved.
GOOD_CLASSES = "results/heuristic/n{n}/classes.json"
LOWER_BOUND = "results/heuristic/n{n}/floor.json"
BEST_KNOWN_VERDICT = "results/heuristic/n{n}/gamma{gamma}/verdict.json"
BEST_KNOWN = "results/best_known/n{n}_gamma{gamma}.json"
BEST_KNOWN_POINTS = "results/best_known/n{n}_gamma{gamma}.csv"

SUMMARY = "results/tables/summary.csv"
SUMMARY_IN_WORDS = "results/tables/summary.txt"


wildcard_constraints:
    n=r"\d{3,4}",
    gamma=r"\d+(_\d+)?",
    shard=r"\d+",
    shards=r"\d+",


def gamma_value(wildcards):
    return str(gamma_from_label(wildcards.gamma))


def budget(wildcards, threads):
    """Snakemake does not track a param that takes `threads`, so a new budget makes nothing stale."""
    return SETTINGS.budget


def shard_files(pattern, shard_count, n, **others):
    count = shard_count(int(n))
    return [pattern.format(n=n, shard=shard, shards=count, **others) for shard in range(count)]


def each_search_shard(pattern):
    return lambda wildcards: shard_files(pattern, SETTINGS.search_shards, wildcards.n)


def each_cell_shard(pattern):
    return lambda wildcards: shard_files(pattern, SETTINGS.cell_shards, **wildcards)


def each_case(proved, best_known):
    return expand(proved, n=SIZES, gamma=GAMMAS) + expand(best_known, n=BEST_KNOWN_SIZES, gamma=GAMMAS)


def either(proved, best_known):
    """An input function for a size's files, which depend on whether it is proved."""

    def files(wildcards):
        chosen = best_known if wildcards.n in BEST_KNOWN_SIZES else proved
        return chosen(wildcards) if callable(chosen) else expand(chosen, n=wildcards.n)

    return files


def lower_bound_of(n):
    return [LOWER_BOUND.format(n=n)] if int(n) <= MAX_FLOORED_SIZE else []


def search_evidence(n):
    floor = [FLOOR.format(n=n)] if PRUNED else []
    return [*floor, PLAN.format(n=n), *shard_files(SHARD, SETTINGS.search_shards, n)]


def evidence_of(n):
    return lower_bound_of(n) if n in BEST_KNOWN_SIZES else search_evidence(n)


def proofs():
    """The certificates of `sizes` and all that they refer to.

    Snakemake rebuilds a missing file only if a target without outputs asks for it, so each one does.
    """
    files = expand([CERTIFICATE, POINTS], n=SIZES, gamma=GAMMAS)
    for n in SIZES:
        files += search_evidence(n)
        for gamma in GAMMAS:
            files += shard_files(WITNESSES, SETTINGS.cell_shards, n, gamma=gamma)
    return files


def best_known_sets():
    """The same for `best_known_sizes`."""
    floors = [floor for n in BEST_KNOWN_SIZES for floor in lower_bound_of(n)]
    return expand([BEST_KNOWN, BEST_KNOWN_POINTS], n=BEST_KNOWN_SIZES, gamma=GAMMAS) + floors


def group_of(stage):
    """On a cluster a small size is one submission. Otherwise the connected jobs of `stage` are."""
    return lambda wildcards: "size" if needs.is_small(SETTINGS, int(wildcards.n)) else stage


def cell_group(wildcards):
    # The exhaustive method has too many shards of cells for one node.
    return group_of("cells" if PRUNED else None)(wildcards)


def floor_minutes(wildcards):
    return needs.floor_minutes(int(wildcards.n))


def floor_megabytes(wildcards):
    return needs.floor_megabytes(int(wildcards.n))


def shard_minutes(wildcards):
    plan = Path(PLAN.format(n=wildcards.n))
    return needs.shard_minutes(SETTINGS, int(wildcards.n), plan, int(wildcards.shard))


def cell_minutes(wildcards):
    return needs.cell_minutes(SETTINGS, int(wildcards.n))
