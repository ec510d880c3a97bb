"""Every path of the workflow, as a pattern for Snakemake and as the files of one case.

Snakemake takes a wildcard that ends in twenty equal digits, as γ = 1e-20 does, for a rule that feeds itself.
So a wildcard that holds a number also holds the slash or the dot after it.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.method import Method
from torusqmc.methods.table import METHODS
from torusqmc.model.case import Case
from torusqmc.model.entry_names import entry_name
from torusqmc.model.space import LABEL_PATTERN, Space

WILDCARDS = {
    "mode": "|".join(sorted({method.mode for method in METHODS})),
    "n": r"\d{3,4}",
    "space": LABEL_PATTERN,  # empty in the plane, and else like _d3 or _r2
    "folder": r"(?:[a-z]+[\d_-]*/)?",  # empty, or like to12/ or gamma3_2/
    "gamma": r"\d[\d_-]*\.",
    "nu": r"\d+(?:_\d+)?\.",
    "entry": r"n\d[\w-]*\.",
    "shard": r"\d+",
    "shards": r"\d+",
}

_WORK = "{mode}/n{n}{space}/{folder}"
_CASE = "n{n}{space}_gamma{gamma}"
_STRETCH = "n{n}_to{gamma}"
_SHARD = "{shard}-of-{shards}"
_BOUND = "bound{n}_nu{nu}"

# For each search, or for each case.
INCUMBENT = f"results/{_WORK}incumbent.json"
GOOD_CLASSES = f"results/{_WORK}classes.json"
FLOOR = f"results/{_WORK}floor.json"
PLAN = f"results/{_WORK}plan.json"
SHARD = f"results/{_WORK}shards/{_SHARD}.jsonl"
REPLAY = f"results/{_WORK}replays/{_SHARD}.json"
SHORTLIST = f"results/{_WORK}shortlist.jsonl"
WITNESSES = f"results/{_WORK}witnesses/{_SHARD}.jsonl"
SELECTION = f"results/{_WORK}selection.json"
EXCLUSION = f"results/{_WORK}exclusions/{_SHARD}.json"
VERDICT = f"results/{_WORK}verdict.json"
CERTIFICATE = f"results/certificates/{_CASE}json"
POINTS = f"results/points/{_CASE}csv"
BEST_KNOWN = f"results/best_known/{_CASE}json"
BEST_KNOWN_POINTS = f"results/best_known/{_CASE}csv"
INTERVALS = f"results/intervals/{_STRETCH}json"
INTERVAL_WITNESSES = f"results/intervals/{_STRETCH}jsonl"
INTERVAL_VERDICT = f"results/intervals/verdicts/{_STRETCH}json"
COQ_DEVELOPMENT = "results/formal/development"
COQ_SOURCE = f"results/formal/{_CASE}v"
COQ_RECEIPT = f"results/formal/{_CASE}json"

# For the catalogue.
ENTRY = "results/catalog/{entry}json"
ENTRY_EVIDENCE = "results/catalog/evidence/{entry}tar.xz"
ENTRY_VERDICT = "results/catalog/verdicts/{entry}json"
BOUND_FLOOR = "results/bounds/n{n}_nu{nu}json"
BOUND, BOUND_EVIDENCE, BOUND_VERDICT = (
    each.format(entry=_BOUND) for each in (ENTRY, ENTRY_EVIDENCE, ENTRY_VERDICT)
)
BOUNDS_CONFIRMED = "results/bounds/confirmed.txt"

# For the run.
SUMMARY = "results/tables/summary.csv"
SUMMARY_IN_WORDS = "results/tables/summary.txt"
SUMMARY_SEAL = "results/tables/summary.seal.json"
INTERVAL_TABLE = "results/tables/intervals.csv"
INTERVAL_SEAL = "results/tables/intervals.seal.json"
SIZE_FACTS = "results/counts/n{n}.json"
RIVALS = "results/counts/rivals.csv"
TABLE1 = "results/tables/table1"
AUDIT = "results/tables/audit.md"
AUDIT_TABLES = [f"results/tables/audit_{name}.csv" for name in ("values", "counts", "symmetries", "lattices")]
COMPARISON = "results/tables/comparison.csv"
SMOOTHNESS_TABLE = "results/tables/smoothness.csv"
BEATEN_TABLE = "results/tables/fibonacci_beaten.csv"
FIGURES = "results/figures"
REPORT = "results/report.html"

LOGS = "results/logs"
RECHECK_LOG = f"{LOGS}/recheck/{{moment}}.log"
RECHECKED = f"{LOGS}/recheck/{{moment}}.passed"
COQ_LOG = f"{LOGS}/formal/{_CASE}log"
ENTRY_LOG = f"{LOGS}/export/{{entry}}log"
BOUND_LOG = ENTRY_LOG.format(entry=_BOUND)

_PATTERNS = {
    File.INCUMBENT: INCUMBENT,
    File.GOOD_CLASSES: GOOD_CLASSES,
    File.FLOOR: FLOOR,
    File.PLAN: PLAN,
    File.SHARD: SHARD,
    File.REPLAY: REPLAY,
    File.SHORTLIST: SHORTLIST,
    File.WITNESSES: WITNESSES,
    File.SELECTION: SELECTION,
    File.EXCLUSION: EXCLUSION,
    File.CERTIFICATE: CERTIFICATE,
    File.POINTS: POINTS,
    File.VERDICT: VERDICT,
    File.INTERVALS: INTERVALS,
    File.INTERVAL_WITNESSES: INTERVAL_WITNESSES,
    File.INTERVAL_VERDICT: INTERVAL_VERDICT,
    File.COQ_SOURCE: COQ_SOURCE,
    File.COQ_RECEIPT: COQ_RECEIPT,
    File.ENTRY: ENTRY,
}
_WITHOUT_PROOF = {File.CERTIFICATE: BEST_KNOWN, File.POINTS: BEST_KNOWN_POINTS}
_OF_ONE_CASE = {File.WITNESSES, File.SELECTION, File.EXCLUSION, File.VERDICT}


def work_log(rule: str, *, sharded: bool = False) -> str:
    """Return the pattern of the log of a rule that writes into a search's or a case's folder."""
    return f"{LOGS}/{_WORK}{rule}" + (f"/{_SHARD}.log" if sharded else ".log")


def case_log(mode: str) -> str:
    """Return the pattern of the log of the rule that writes a certificate."""
    return f"{LOGS}/{mode}/n{{n}}{{space}}/gamma{{gamma}}log"


def interval_log(rule: str) -> str:
    """Return the pattern of the log of a rule for a stretch of γ."""
    return f"{LOGS}/pruned/n{{n}}/to{{gamma}}{rule}.log"


def paths(kind: File, method: Method, case: Case, shards: int) -> list[str]:
    """Return a file of one kind, or those of all shards. If a search shares it, `case` is the search's."""
    pattern = (_PATTERNS if method.proves else _PATTERNS | _WITHOUT_PROOF)[kind]
    wildcards = {
        "mode": method.mode,
        "n": f"{case.n:03d}",
        "space": case.space.label,
        "folder": folder(kind, method, case),
        "gamma": f"{case.space.weights_label}.",
        "entry": f"{entry_name(case)}.",
        "shards": shards,
    }
    return [pattern.format(shard=shard, **wildcards) for shard in range(shards if is_divided(kind) else 1)]


def is_shared(kind: File) -> bool:
    """Tell whether a file of this kind belongs to a search, and so to all the cases that it serves."""
    return kind not in _OF_ONE_CASE and _CASE not in _PATTERNS[kind]


def finished_searches(results: Path, method: Method, case: Case) -> list[Case]:
    """Return the searches of the case's size and method that have left a shortlist, by rising weights."""
    size = {"mode": method.mode, "n": f"{case.n:03d}", "space": case.space.label}
    top = results.parent / Path(SHORTLIST.format(folder="", **size))
    folders = [f"{path.parent.name}/" for path in top.parent.glob(f"to*/{top.name}")] + [""] * top.exists()
    found = []
    for name in folders:
        with suppress(TorusError, ValueError):  # a folder that is not ours
            owned = owners(File.SHORTLIST, size | {"folder": name})
            found += [search for owner, search in owned if owner is method]
    return sorted(found)


def is_divided(kind: File) -> bool:
    """Tell whether each shard has a file of this kind."""
    return _SHARD in _PATTERNS[kind]


def folder(kind: File, method: Method, case: Case) -> str:
    """Return the wildcard `folder` of a case's file."""
    if kind in _OF_ONE_CASE:
        return f"gamma{case.space.weights_label}/"
    return method.floor_folder(case) if kind == File.FLOOR else method.search_folder(case)


def owners(kind: File, wildcards: Mapping[str, str]) -> Iterator[tuple[Method, Case]]:
    """Invert `paths` for a file in a folder: yield each method that would write it, with a case."""
    named = re.sub(r"[a-z/]", "", wildcards["folder"])
    for method in METHODS:
        if method.mode == wildcards["mode"] and kind in method.files:
            space = Space.from_labels(wildcards["space"], named or str(method.reach))
            case = Case(int(wildcards["n"]), space)
            if method.takes(case) and folder(kind, method, case) == wildcards["folder"]:
                yield method, case


def named_case(wildcards: Mapping[str, str]) -> Case:
    """Return the case of a file that is named after one."""
    space = Space.from_labels(wildcards.get("space", ""), wildcards["gamma"].removesuffix("."))
    return Case(int(wildcards["n"]), space)


def entry_files(name: str) -> list[str]:
    """Return an exported entry, its evidence and its receipt."""
    return [each.format(entry=f"{name}.") for each in (ENTRY, ENTRY_EVIDENCE, ENTRY_VERDICT)]


def bound_floor(name: str) -> str:
    """Return the floor from which the bound of this name is made."""
    n, nu = name.removeprefix("bound").split("_nu")
    return BOUND_FLOOR.format(n=n, nu=f"{nu}.")
