"""The report's record of the run: its files, its config and its software."""

import platform
from collections.abc import Mapping
from importlib import metadata

import gmpy2

from torusqmc.report.markup import Floats, Html, join, link, paragraph, tag
from torusqmc.report.wording import listing, size_ranges

_PACKAGES = ("torusqmc", "snakemake", "numpy", "scipy", "gmpy2", "numba", "matplotlib")
_MEANINGS = {
    "sizes": "Sizes N to prove",
    "gammas": "Weights γ",
    "dimensions": "Dimensions",
    "smoothness": "Smoothness",
    "best_known_sizes": "Sizes N for the heuristic",
    "method": "Method of proof",
    "budget": "Core-hours allowed for one size",
    "shards": "Search jobs for each size",
    "shards_by_size": "Search jobs for single sizes",
    "delta": "Offset δ of the paper's Algorithm 1",
    "seed": "Seed of the heuristic",
    "formal": "Proofs checked by Coq",
    "effort": "Effort of the heuristic",
}
_TABLES = {
    "Every result, with all its digits": {"CSV": "summary.csv"},
    "The paper's Table 1, computed for the sizes to prove": {
        "CSV": "table1.csv",
        "Markdown": "table1.md",
        "LaTeX": "table1.tex",
    },
    "The errors of other constructions": {"CSV": "comparison.csv"},
    "The paper's entries beside ours": {"CSV": "audit_values.csv", "Markdown": "audit.md"},
    "The numbers of permutations and classes": {"CSV": "audit_counts.csv"},
}


def software_versions() -> dict[str, str]:
    """Return the versions of torusqmc and of what it computes with."""
    versions = {name: metadata.version(name) for name in _PACKAGES}
    libraries = dict(text.split(maxsplit=1) for text in (gmpy2.mp_version(), gmpy2.mpfr_version()))
    return versions | {"Python": platform.python_version()} | libraries


def run_section(settings: Mapping[str, object], versions: Mapping[str, str], floats: Floats) -> Html:
    """Link the tables, and give what is needed to repeat the run."""
    items = []
    for title, files in _TABLES.items():
        first, *others = (link(kind, f"tables/{name}") for kind, name in files.items())
        items.append(tag("li", f"{title}: ", first, *(join(", ", other) for other in others)))
    rows = [
        [_MEANINGS.get(key, key), tag("code", key), tag("span", _setting(key, value), class_="breakable")]
        for key, value in settings.items()
    ]
    return join(
        paragraph("Links lead to files beside this page, so keep the folder together."),
        tag("ul", *items),
        floats.table("The config of this run.", ["Setting", "Key", "Value"], rows),
        paragraph("Software: ", listing(f"{name} {version}" for name, version in versions.items()), "."),
    )


def _setting(key: str, value: object) -> str:
    if isinstance(value, Mapping):
        value = [f"{name}: {item}" for name, item in value.items()]
    if not isinstance(value, list | tuple):
        return "none" if value is None else str(value)
    if not value:
        return "none"
    return size_ranges(value) if key in ("sizes", "best_known_sizes") else listing(value)
