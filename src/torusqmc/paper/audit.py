"""The audit: what the paper prints and claims, beside what we compute."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from pathlib import Path

import pandas as pd

from torusqmc.model.symmetry import format_permutation, least_member
from torusqmc.paper.citation import CITATION
from torusqmc.paper.facts import Facts
from torusqmc.paper.maps import find_map, parse_map
from torusqmc.paper.optima import ERROR_GAMMAS, NOT_COMPUTED, with_optima
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.semicanonical import MAX_COUNTED_SIZE, MAX_LISTED_SIZE
from torusqmc.tables import left_join, markdown_text, read_csv, text_table

AGREES, DIFFERS = "agrees", "differs"

AuditTables = Mapping[str, pd.DataFrame]

_COLUMNS = {
    "values": ["n", "quantity", "gamma", "printed", "ours", "verdict"],
    "counts": ["n", "semi_canonical", "classes", "classes_missed"],
    "symmetries": ["n", "first", "other", "equivalent", "our_map", "printed_map", "verdict"],
    "lattices": ["n", "generators", "lattices", "stationary", "verdict"],
}


def audit_tables(optima: pd.DataFrame, facts: Facts) -> AuditTables:
    """Compare what the paper prints with the results of a run. Return the four tables by name."""
    fields = _COLUMNS["counts"]
    counts = text_table(fields, ([facts[n][field] for field in fields] for n in sorted(facts)))
    return {
        "values": _values(optima, counts),
        "counts": counts,
        "symmetries": _symmetries(),
        "lattices": _lattices(facts),
    }


def read_audit(paths: Iterable[Path]) -> AuditTables:
    """Read the files audit_NAME.csv, by NAME."""
    named = {path.stem.removeprefix("audit_"): path for path in paths}
    return {name: read_csv(named[name], columns) for name, columns in _COLUMNS.items()}


def audit_markdown(tables: AuditTables) -> str:
    """Return the whole audit as one page, with the differences first."""
    values = tables["values"]
    differing = values[values["verdict"] == DIFFERS]
    agreeing = len(values[values["verdict"] == AGREES])
    left_open = len(values) - agreeing - len(differing)
    blocks = [
        "# Audit of the paper",
        CITATION,
        f"Comparisons with the paper's Table 1 that agree: {agreeing}. That differ: "
        f"{len(differing)}. Not computed or not proved in this run: {left_open}.",
        "The project's docs/theory/errata.md explains the paper's errors.",
        *(["## Differences", markdown_text(differing)] if len(differing) else []),
        "## Semi-canonical permutations and classes",
        f"Semi-canonical permutations are counted for N ≤ {MAX_COUNTED_SIZE}, and the classes without a "
        f"semi-canonical member for N ≤ {MAX_LISTED_SIZE}. The paper's Lemma 1 says that no class is missed. "
        "At N = 1 its definition asks for σ(2), which does not exist, so the set is empty.",
        markdown_text(tables["counts"]),
        "## Rows with several permutations",
        "Each map is the image of (x, y), modulo 1. It should carry the grid set of the row's first "
        "permutation to that of the other. `our_map` is the first that a search of all symmetries finds.",
        markdown_text(tables["symmetries"]),
        "## Rank-1 lattices are stationary",
        "For every generator coprime to N, the gradient of the energy at the lattice is evaluated in exact "
        "arithmetic at γ = 1 and γ = 6. It is affine in 1/γ, so a zero at both is a zero at every γ.",
        markdown_text(tables["lattices"]),
        "## Every printed entry",
        "Numbers are compared to the six digits printed. A permutation agrees if it is in the optimal "
        "class, whose least member is shown. The paper gives one list of permutations for both γ.",
        markdown_text(values),
    ]
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"


def _values(optima: pd.DataFrame, counts: pd.DataFrame) -> pd.DataFrame:
    printed = text_table(["n", "quantity", "gamma", "printed"], _printed_entries())
    entries = left_join(with_optima(printed, optima), counts, on=["n"])
    entries["permutation"] = entries["permutation"].map(lambda ranks: ranks and _class_of(ranks))
    entries["lattice"] = entries["lattice_generator"].map(_yes_no).where(entries["missing"] == "", "")
    rows = entries.to_dict("records")
    entries["ours"] = [row[row["quantity"]] for row in rows]
    entries["verdict"] = [_entry_verdict(row) for row in rows]
    return entries[_COLUMNS["values"]]


def _printed_entries() -> Iterator[tuple[object, ...]]:
    for n, printed in printed_rows().items():
        yield n, "semi_canonical", None, printed.semi_canonical
        for error, gamma in ERROR_GAMMAS.items():
            yield n, error, gamma, getattr(printed, error)
            for permutation in printed.permutations:
                yield n, "permutation", gamma, format_permutation(permutation)
            yield n, "lattice", gamma, _yes_no(printed.lattice)


def _entry_verdict(row: Mapping[str, str]) -> str:
    quantity = row["quantity"]
    if not row[quantity]:
        return row["missing"]
    meanings: dict[str, Callable[[str], object]] = {"wce": Decimal, "d2": Decimal, "permutation": _class_of}
    meaning = meanings.get(quantity, str)
    return _verdict(meaning(row["printed"]) == meaning(row[quantity]))


def _class_of(ranks: str) -> str:
    return format_permutation(least_member([int(rank) for rank in ranks.split()]))


def _symmetries() -> pd.DataFrame:
    rows = []
    for n, printed in printed_rows().items():
        first, *others = printed.permutations
        for other, text in zip(others, printed.symmetries, strict=True):
            ours = find_map(first, other)
            pair = format_permutation(first), format_permutation(other)
            verdict = _verdict(parse_map(n, text).apply(first) == other)
            rows.append((n, *pair, _yes_no(ours is not None), ours, text, verdict))
    return text_table(_COLUMNS["symmetries"], rows)


def _lattices(facts: Facts) -> pd.DataFrame:
    rows: list[tuple[object, ...]] = []
    for n in sorted(facts):
        generators, stationary = facts[n]["generators"], facts[n]["stationary"]
        if generators is None:
            rows.append((n, None, None, None, NOT_COMPUTED))
        else:
            listed = " ".join(map(str, generators))
            rows.append((n, listed, len(generators), len(stationary), _verdict(stationary == generators)))
    return text_table(_COLUMNS["lattices"], rows)


def _verdict(agrees: bool) -> str:
    return AGREES if agrees else DIFFERS


def _yes_no(holds: object) -> str:
    return "yes" if holds else "no"
