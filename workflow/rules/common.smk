# The settings, the paths, and the functions that the rules share.
import os
import re
import sys
from pathlib import Path

# A checkout runs its own source, whichever copy of the package is installed.
SOURCE = Path(workflow.basedir, "src")
if (SOURCE / "torusqmc").is_dir():
    sys.path.insert(0, str(SOURCE))
    os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(SOURCE), os.getenv("PYTHONPATH")])))
    if "torusqmc" in sys.modules and list(sys.modules["torusqmc"].__path__) != [str(SOURCE / "torusqmc")]:
        for name in [name for name in sys.modules if name.partition(".")[0] == "torusqmc"]:
            del sys.modules[name]

from torusqmc.errors import TorusError
from torusqmc.gamma import gamma_from_label, gamma_label
from torusqmc.limits import MAX_CONVEX_GAMMA, MAX_SHIPPED_FLOOR, has_one_floor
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
WIDE_GAMMAS = [gamma_label(gamma) for gamma in SETTINGS.gammas if gamma > MAX_CONVEX_GAMMA]
# The largest γ of each stretch that gets intervals.
INTERVAL_REACHES = ["6", *WIDE_GAMMAS[-1:]] if PRUNED and SIZES else []

# For each search. N has one for all γ ≤ 6, where `reach` is empty, and one such as to12/ for each larger γ.
SIZE = f"results/{SETTINGS.method}/n{{n}}"
SEARCH = f"{SIZE}/{{reach}}"
LOGS = f"results/logs/{SETTINGS.method}/n{{n}}"
INCUMBENT = "results/pruned/n{n}/{reach}incumbent.json"
FLOOR = "results/pruned/n{n}/{band}floor.json"  # `band` is wide/ if those searches need their own
PLAN = f"{SEARCH}plan.json"
SHARD = f"{SEARCH}shards/{{shard}}-of-{{shards}}.jsonl"
REPLAY = f"{SEARCH}replays/{{shard}}-of-{{shards}}.json"
SHORTLIST = f"{SEARCH}shortlist.jsonl"

# For each N and γ.
CELLS = f"{SIZE}/gamma{{gamma}}"
WITNESSES = f"{CELLS}/witnesses/{{shard}}-of-{{shards}}.jsonl"
SELECTION = f"{CELLS}/selection.json"
EXCLUSION = f"{CELLS}/exclusions/{{shard}}-of-{{shards}}.json"
VERDICT = f"{CELLS}/verdict.json"
CERTIFICATE = "results/certificates/n{n}_gamma{gamma}.json"
POINTS = "results/points/n{n}_gamma{gamma}.csv"

# For each N and stretch of γ.
INTERVALS = "results/intervals/n{n}_to{gamma}.json"
INTERVAL_WITNESSES = "results/intervals/n{n}_to{gamma}.jsonl"
INTERVAL_VERDICT = "results/intervals/verdicts/n{n}_to{gamma}.json"
INTERVAL_TABLE = "results/tables/intervals.csv"

# For the sizes that are not proved.
GOOD_CLASSES = "results/heuristic/n{n}/classes.json"
LOWER_BOUND = "results/heuristic/n{n}/{weight}floor.json"  # `weight` is empty, or gamma12/ past γ = 6
BEST_KNOWN_VERDICT = "results/heuristic/n{n}/gamma{gamma}/verdict.json"
BEST_KNOWN = "results/best_known/n{n}_gamma{gamma}.json"
BEST_KNOWN_POINTS = "results/best_known/n{n}_gamma{gamma}.csv"

SUMMARY = "results/tables/summary.csv"
SUMMARY_IN_WORDS = "results/tables/summary.txt"


wildcard_constraints:
    n=r"\d{3,4}",
    gamma=r"\d+(_\d+)?",
    nu=r"\d+(_\d+)?",
    reach=r"(to\d+(_\d+)?/)?",
    band=r"(wide/)?",
    weight=r"(gamma\d+(_\d+)?/)?",
    to=r"(_to\d+(_\d+)?)?",
    shard=r"\d+",
    shards=r"\d+",


def gamma_value(wildcards):
    return str(gamma_from_label(wildcards.gamma))


def nu_value(wildcards):
    return "0" if wildcards.nu == "0" else str(gamma_from_label(wildcards.nu))


def budget(wildcards, threads):
    """Snakemake does not track a param that takes `threads`, so a new budget makes nothing stale."""
    return SETTINGS.budget


def is_wide(gamma):
    return gamma_from_label(gamma) > MAX_CONVEX_GAMMA


def reach_of(gamma):
    """The wildcard `reach` of the search that serves a γ."""
    return f"to{gamma}/" if is_wide(gamma) else ""


def search_of(wildcards):
    """The N and `reach` of the search that a job belongs to or builds on."""
    if "reach" in wildcards.keys():
        return wildcards.n, wildcards.reach
    if "to" in wildcards.keys():
        return wildcards.n, reach_of(wildcards.to.removeprefix("_to") or "6")
    return wildcards.n, reach_of(wildcards.gamma)


def gamma_in(folder):
    """The γ that a wildcard such as to12/ or gamma25_2/ names. An empty one stands for 6."""
    label = re.search(r"[\d_]+", folder)
    return str(gamma_from_label(label[0] if label else "6"))


def search_shards(n, reach):
    return SETTINGS.search_shards(int(n), wide=bool(reach))


def search_files(pattern, n, reach):
    """A search's file, or those of all its shards."""
    if pattern == FLOOR:
        return [FLOOR.format(n=n, band="wide/" if reach and not has_one_floor(int(n)) else "")] if PRUNED else []
    if "{shard}" not in pattern:
        return [pattern.format(n=n, reach=reach)]
    count = search_shards(n, reach)
    return [pattern.format(n=n, reach=reach, shard=shard, shards=count) for shard in range(count)]


def of_search(*patterns):
    """An input function for files of the job's search."""
    return lambda wildcards: [file for each in patterns for file in search_files(each, *search_of(wildcards))]


def each_search(*patterns, gammas=GAMMAS):
    reaches = sorted(set(map(reach_of, gammas)))
    return [
        file for n in SIZES for reach in reaches for each in patterns for file in search_files(each, n, reach)
    ]


EVIDENCE = FLOOR, PLAN, SHARD


def cell_files(pattern, n, gamma):
    count = SETTINGS.cell_shards(int(n))
    return [pattern.format(n=n, gamma=gamma, shard=shard, shards=count) for shard in range(count)]


def each_cell_shard(pattern):
    return lambda wildcards: cell_files(pattern, wildcards.n, wildcards.gamma)


def each_case(proved, best_known):
    return expand(proved, n=SIZES, gamma=GAMMAS) + expand(best_known, n=BEST_KNOWN_SIZES, gamma=GAMMAS)


def each_stretch(*patterns):
    return expand(patterns, n=SIZES, gamma=INTERVAL_REACHES)


def lower_bound_of(n, gamma):
    return LOWER_BOUND.format(n=n, weight=f"gamma{gamma}/" if is_wide(gamma) else "")


def own_lower_bound(wildcards):
    return lower_bound_of(wildcards.n, wildcards.gamma)


def proofs():
    """The certificates of `sizes` and all that they refer to.

    Snakemake rebuilds a missing file only if a target without outputs asks for it, so each one does.
    """
    witnesses = [file for n in SIZES for gamma in GAMMAS for file in cell_files(WITNESSES, n, gamma)]
    return expand([CERTIFICATE, POINTS], n=SIZES, gamma=GAMMAS) + each_search(*EVIDENCE) + witnesses


def interval_proofs():
    """The same for the intervals."""
    return each_stretch(INTERVALS, INTERVAL_WITNESSES) + each_search(*EVIDENCE, gammas=INTERVAL_REACHES)


def best_known_sets():
    """The same for `best_known_sizes`."""
    floors = [lower_bound_of(n, gamma) for n in BEST_KNOWN_SIZES for gamma in GAMMAS]
    return expand([BEST_KNOWN, BEST_KNOWN_POINTS], n=BEST_KNOWN_SIZES, gamma=GAMMAS) + floors


def catalog_names():
    """A proved size has an entry for each search. A best-known one has one, for γ ≤ 6."""
    endings = sorted({f"_to{gamma}" if is_wide(gamma) else "" for gamma in GAMMAS})
    best_known = [f"n{n}" for n in BEST_KNOWN_SIZES] if "" in endings else []
    return [f"n{n}{ending}" for n in SIZES for ending in endings] + best_known + bound_names()


def bound_names():
    return [f"bound{n:03d}_nu{gamma_label(nu)}" for nu, sizes in SETTINGS.bounds.items() for n in sizes]


def export_inputs(wildcards):
    if wildcards.n in BEST_KNOWN_SIZES:
        floor = [lower_bound_of(wildcards.n, "6")] if int(wildcards.n) <= MAX_SHIPPED_FLOOR else []
        return {"classes": GOOD_CLASSES.format(n=wildcards.n), "evidence": floor, "replays": []}
    files = {"classes": [SHORTLIST], "evidence": EVIDENCE, "replays": [REPLAY]}
    return {name: of_search(*patterns)(wildcards) for name, patterns in files.items()}


def is_small(wildcards):
    wide = bool(wildcards.band if "band" in wildcards.keys() else search_of(wildcards)[1])
    return needs.is_small(SETTINGS, int(wildcards.n), wide=wide)


def group_of(stage):
    """On a cluster a small size is one submission. Otherwise the connected jobs of `stage` are."""
    return lambda wildcards: "size" if is_small(wildcards) else stage


def cell_group(wildcards):
    # The exhaustive method has too many shards of cells for one node.
    return group_of("cells" if PRUNED else None)(wildcards)


def floor_minutes(wildcards):
    return needs.floor_minutes(int(wildcards.n))


def floor_megabytes(wildcards):
    return needs.floor_megabytes(int(wildcards.n))


def shard_minutes(wildcards):
    if is_small(wildcards):
        return needs.SHORT_JOB
    (plan,) = search_files(PLAN, *search_of(wildcards))
    return needs.shard_minutes(Path(plan), int(wildcards.shard))


def cell_minutes(wildcards):
    return needs.SHORT_JOB if is_small(wildcards) else needs.cell_minutes(SETTINGS, int(wildcards.n))


def heuristic_minutes(wildcards):
    return needs.heuristic_minutes(int(wildcards.n), SETTINGS.effort)


def quick_floor_minutes(wildcards):
    return needs.quick_floor_minutes(int(wildcards.n))
