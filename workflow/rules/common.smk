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
from torusqmc.model.gamma import gamma_from_label, gamma_label
from torusqmc.model.limits import MAX_CONVEX_GAMMA, MAX_SHIPPED_FLOOR, SMOOTH_REACH, has_one_floor
from torusqmc.pipeline import resources as needs
from torusqmc.pipeline.session import Session
from torusqmc.model.space import Space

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
PRUNED = SETTINGS.method == "pruned"
# The wildcards `space` and `gamma` of each space. `space` is empty in the plane, and else like _d3 or _r2.
SPACES = [(space.label, space.weights_label) for space in SETTINGS.spaces]
CUBE, SMOOTH = "_d3", "_r2"
PLANE = "(?:)"  # as a constraint on `space`, which may not be empty text
PLANE_GAMMAS = [gamma_label(gamma) for gamma in SETTINGS.plane_gammas]
PLANE_SIZES = SIZES if PLANE_GAMMAS else []
WIDE_GAMMAS = [gamma_label(gamma) for gamma in SETTINGS.plane_gammas if gamma > MAX_CONVEX_GAMMA]
# The largest γ of each stretch that gets intervals.
INTERVAL_REACHES = ["6", *WIDE_GAMMAS[-1:]] if PRUNED and PLANE_SIZES else []

# For each search. In the plane N has one for all γ ≤ 6, where `reach` is empty, and one such as to12/ for
# each larger γ. In three dimensions it has one such as at3_2/ for each γ. At smoothness 2 it has only a floor.
SIZE = f"results/{SETTINGS.method}/n{{n}}{{space}}"
SEARCH = f"{SIZE}/{{reach}}"
LOGS = f"results/logs/{SETTINGS.method}/n{{n}}{{space}}"
INCUMBENT = "results/pruned/n{n}{space}/{reach}incumbent.json"
FLOOR = "results/pruned/n{n}{space}/{band}floor.json"  # `band` is as `reach`, but wide searches share a floor
PLAN = f"{SEARCH}plan.json"
SHARD = f"{SEARCH}shards/{{shard}}-of-{{shards}}.jsonl"
REPLAY = f"{SEARCH}replays/{{shard}}-of-{{shards}}.json"
SHORTLIST = f"{SEARCH}shortlist.jsonl"

# For each case: an N and a space.
CASE = "n{n}{space}_gamma{gamma}"
CELLS = f"{SIZE}/gamma{{gamma}}"
WITNESSES = f"{CELLS}/witnesses/{{shard}}-of-{{shards}}.jsonl"
SELECTION = f"{CELLS}/selection.json"
EXCLUSION = f"{CELLS}/exclusions/{{shard}}-of-{{shards}}.json"
VERDICT = f"{CELLS}/verdict.json"
CERTIFICATE = f"results/certificates/{CASE}.json"
POINTS = f"results/points/{CASE}.csv"

# For each N and stretch of γ, in the plane.
INTERVAL_LOGS = "results/logs/pruned/n{n}/to{gamma}"
INTERVALS = "results/intervals/n{n}_to{gamma}.json"
INTERVAL_WITNESSES = "results/intervals/n{n}_to{gamma}.jsonl"
INTERVAL_VERDICT = "results/intervals/verdicts/n{n}_to{gamma}.json"
INTERVAL_TABLE = "results/tables/intervals.csv"

# For the sizes that are not proved.
GOOD_CLASSES = "results/heuristic/n{n}/classes.json"
HEURISTIC_LOGS = "results/logs/heuristic/n{n}{space}"
# `weight` is like gamma12/. In the plane it is empty for γ ≤ 6.
LOWER_BOUND = "results/heuristic/n{n}{space}/{weight}floor.json"
BEST_KNOWN_VERDICT = "results/heuristic/n{n}{space}/gamma{gamma}/verdict.json"
BEST_KNOWN = f"results/best_known/{CASE}.json"
BEST_KNOWN_POINTS = f"results/best_known/{CASE}.csv"

SUMMARY = "results/tables/summary.csv"
SUMMARY_IN_WORDS = "results/tables/summary.txt"


wildcard_constraints:
    n=r"\d{3,4}",
    space=r"(_d\d+)?(_r\d)?",
    gamma=r"\d[\d_-]*",
    nu=r"\d+(_\d+)?",
    reach=r"((to|at)\d+(_\d+)?/)?",
    band=r"(wide/|at\d+(_\d+)?/)?",
    weight=r"(gamma\d[\d_-]*/)?",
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


def space_of(wildcards):
    """The space of a job that belongs to one case."""
    return Space.from_name(wildcards.gamma + wildcards.get("space", ""))


def dimension_of(space):
    return Space.from_name(f"1{space}").dimension


def reach_of(space, gamma):
    """The wildcard `reach` of the search that serves a case."""
    if space:
        return f"at{gamma}/" if space == CUBE else ""
    return f"to{gamma}/" if is_wide(gamma) else ""


def search_of(wildcards):
    """The N, `space` and `reach` of the search that a job belongs to or builds on."""
    n, space = wildcards.n, wildcards.get("space", "")
    if "reach" in wildcards.keys():
        return n, space, wildcards.reach
    if "to" in wildcards.keys():
        return n, space, reach_of(space, wildcards.to.removeprefix("_to") or "6")
    return n, space, reach_of(space, wildcards.gamma)


def space_in(folder):
    """A param: the name of the space whose γ is in a wildcard such as to12/. An empty one stands for 6."""
    return lambda wildcards: (re.sub(r"[a-z/]", "", wildcards.get(folder)) or "6") + wildcards.space


def search_shards(n, space, reach):
    return SETTINGS.search_shards(int(n), wide=bool(reach), dimension=dimension_of(space))


def search_files(pattern, n, space, reach):
    """A search's file, or those of all its shards."""
    if pattern == FLOOR:
        band = reach if space else "wide/" if reach and not has_one_floor(int(n)) else ""
        return [FLOOR.format(n=n, space=space, band=band)] if PRUNED else []
    if space == SMOOTH:
        return []
    count = search_shards(n, space, reach)
    shards = range(count if "{shard}" in pattern else 1)
    return [pattern.format(n=n, space=space, reach=reach, shard=shard, shards=count) for shard in shards]


def of_search(*patterns):
    """An input function for files of the job's search."""
    return lambda wildcards: [file for each in patterns for file in search_files(each, *search_of(wildcards))]


def each_search(*patterns, spaces=SPACES):
    searches = [
        (n, *each) for n in SIZES for each in sorted({(s, reach_of(s, gamma)) for s, gamma in spaces})
    ]
    return [file for search in searches for each in patterns for file in search_files(each, *search)]


def floor_incumbent(wildcards):
    """Only the plane's floor for γ ≤ 6 is chosen by an incumbent."""
    return [] if wildcards.space or wildcards.band else search_files(INCUMBENT, wildcards.n, "", "")


EVIDENCE = FLOOR, PLAN, SHARD


def cell_files(pattern, n, space, gamma):
    count = 0 if space == SMOOTH else SETTINGS.cell_shards(int(n), dimension_of(space))
    return [
        pattern.format(n=n, space=space, gamma=gamma, shard=shard, shards=count) for shard in range(count)
    ]


def each_cell_shard(pattern):
    return lambda wildcards: cell_files(pattern, wildcards.n, wildcards.space, wildcards.gamma)


def in_each_space(sizes, *patterns, spaces=SPACES):
    cases = [dict(n=n, space=space, gamma=gamma) for n in sizes for space, gamma in spaces]
    return [pattern.format(**case) for pattern in patterns for case in cases]


def each_case(proved, best_known):
    return in_each_space(SIZES, proved) + in_each_space(BEST_KNOWN_SIZES, best_known)


def each_stretch(*patterns):
    return expand(patterns, n=PLANE_SIZES, gamma=INTERVAL_REACHES)


def lower_bound_of(n, space, gamma):
    """The floor under a best-known case, as a list, which is empty where there is none."""
    own = Space.from_name(gamma + space)
    weight = "" if own.is_plane and not is_wide(gamma) else f"gamma{gamma}/"
    return [LOWER_BOUND.format(n=n, space=space, weight=weight)] if own.has_floor(int(n)) else []


def own_lower_bound(wildcards):
    return lower_bound_of(wildcards.n, wildcards.space, wildcards.gamma)


def own_good_classes(wildcards):
    return GOOD_CLASSES if space_of(wildcards).is_plane and not is_wide(wildcards.gamma) else []


def proofs():
    """The certificates of `sizes` and all that they refer to.

    Snakemake rebuilds a missing file only if a target without outputs asks for it, so each one does.
    """
    witnesses = [file for n in SIZES for space in SPACES for file in cell_files(WITNESSES, n, *space)]
    return in_each_space(SIZES, CERTIFICATE, POINTS) + each_search(*EVIDENCE) + witnesses


def interval_proofs():
    """The same for the intervals."""
    stretches = [("", gamma) for gamma in INTERVAL_REACHES]
    return each_stretch(INTERVALS, INTERVAL_WITNESSES) + each_search(*EVIDENCE, spaces=stretches)


def best_known_sets():
    """The same for `best_known_sizes`."""
    floors = [file for n in BEST_KNOWN_SIZES for space in SPACES for file in lower_bound_of(n, *space)]
    return in_each_space(BEST_KNOWN_SIZES, BEST_KNOWN, BEST_KNOWN_POINTS) + floors


def catalog_names():
    """In the plane a proved size has an entry for each search, and a best-known one has one for γ ≤ 6."""
    endings = sorted({f"_to{gamma}" if is_wide(gamma) else "" for gamma in PLANE_GAMMAS})
    names = [f"n{n}{ending}" for n in SIZES for ending in endings]
    names += [f"n{n}" for n in BEST_KNOWN_SIZES] if "" in endings else []
    # Elsewhere each case has one, but at smoothness 2 only the proofs do, each for all its γ.
    others = [(space, gamma) for space, gamma in SPACES if space not in ("", SMOOTH)]
    names += in_each_space(SIZES + BEST_KNOWN_SIZES, CASE, spaces=others)
    if SMOOTH in dict(SPACES):
        names += in_each_space(SIZES, CASE, spaces=[(SMOOTH, SMOOTH_REACH)])
    return names + bound_names()


def bound_names():
    return [f"bound{n:03d}_nu{gamma_label(nu)}" for nu, sizes in SETTINGS.bounds.items() for n in sizes]


def export_inputs(wildcards):
    if wildcards.n in BEST_KNOWN_SIZES:
        floor = lower_bound_of(wildcards.n, "", "6") if int(wildcards.n) <= MAX_SHIPPED_FLOOR else []
        return {"classes": GOOD_CLASSES.format(n=wildcards.n), "evidence": floor, "replays": []}
    files = {"classes": [SHORTLIST], "evidence": EVIDENCE, "replays": [REPLAY]}
    return {name: of_search(*patterns)(wildcards) for name, patterns in files.items()}


def export_space_inputs(wildcards):
    if wildcards.n in BEST_KNOWN_SIZES:
        certificate, evidence, replays = BEST_KNOWN, own_lower_bound(wildcards), []
    else:
        certificate, evidence, replays = (
            CERTIFICATE,
            of_search(*EVIDENCE)(wildcards),
            of_search(REPLAY)(wildcards),
        )
    return {"certificate": certificate.format(**wildcards), "evidence": evidence, "replays": replays}


def is_small(wildcards):
    wide = bool(wildcards.band if "band" in wildcards.keys() else search_of(wildcards)[-1])
    dimension = dimension_of(wildcards.get("space", ""))
    return needs.is_small(SETTINGS, int(wildcards.n), wide=wide, dimension=dimension)


def group_of(stage):
    """On a cluster a small size is one submission. Otherwise the connected jobs of `stage` are."""
    return lambda wildcards: "size" if is_small(wildcards) else stage


def cell_group(wildcards):
    # The exhaustive method has too many shards of cells for one node.
    return group_of("cells" if PRUNED else None)(wildcards)


def floor_minutes(wildcards):
    return needs.floor_minutes(int(wildcards.n)) + needs.SHORT_JOB * (wildcards.space == SMOOTH)


def floor_megabytes(wildcards):
    return needs.floor_megabytes(int(wildcards.n))


def shard_minutes(wildcards):
    if is_small(wildcards):
        return needs.SHORT_JOB
    (plan,) = search_files(PLAN, *search_of(wildcards))
    return needs.shard_minutes(Path(plan), int(wildcards.shard))


def cell_minutes(wildcards):
    if is_small(wildcards):
        return needs.SHORT_JOB
    return needs.cell_minutes(SETTINGS, int(wildcards.n), dimension_of(wildcards.get("space", "")))


def heuristic_minutes(wildcards):
    return needs.heuristic_minutes(
        int(wildcards.n), SETTINGS.effort, dimension_of(wildcards.get("space", ""))
    )


def quick_floor_minutes(wildcards):
    return needs.quick_floor_minutes(int(wildcards.n))
