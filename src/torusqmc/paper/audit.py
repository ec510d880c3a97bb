"""The audit: what the paper prints and claims, beside what we compute."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from torusqmc.model.symmetry import format_permutation, least_member
from torusqmc.paper.citation import CITATION
from torusqmc.paper.facts import Facts
from torusqmc.paper.maps import find_map, parse_map
from torusqmc.paper.optima import D2_GAMMA, NOT_COMPUTED, WCE_GAMMA, Summary
from torusqmc.paper.printed import PrintedRow, printed_rows
from torusqmc.paper.semicanonical import MAX_COUNTED_SIZE, MAX_LISTED_SIZE
from torusqmc.report.sheet import Sheet

AGREES, DIFFERS = "agrees", "differs"

_Comparison = tuple[str, Fraction | None, object, object, str]


class Audit(NamedTuple):
    """The tables `values`, `counts`, `symmetries` and `lattices`, and the Markdown page with all four."""

    tables: dict[str, Sheet]
    page: str


def audit(summary: Summary, facts: Facts) -> Audit:
    """Compare what the paper prints with the results of a run."""
    sheets = audit_sheets(summary, facts)
    return Audit(sheets, audit_markdown(sheets))


def audit_sheets(summary: Summary, facts: Facts) -> dict[str, Sheet]:
    """Return the four tables by name."""
    return {
        "values": _values(summary, facts),
        "counts": _counts(facts),
        "symmetries": _symmetries(),
        "lattices": _lattices(facts),
    }


def audit_markdown(sheets: Mapping[str, Sheet]) -> str:
    """Return the whole audit as one page, with the differences first."""
    values = sheets["values"]
    differing = [row for row in values.rows if row[-1] == DIFFERS]
    agreeing = sum(row[-1] == AGREES for row in values.rows)
    left_open = len(values.rows) - agreeing - len(differing)
    blocks = [
        "# Audit of the paper",
        CITATION,
        f"Comparisons with the paper's Table 1 that agree: {agreeing}. That differ: "
        f"{len(differing)}. Not computed or not proved in this run: {left_open}.",
        "The project's docs/errata.md explains the paper's errors.",
        *(["## Differences", Sheet(values.columns, differing).markdown()] if differing else []),
        "## Semi-canonical permutations and classes",
        f"Semi-canonical permutations are counted for N ≤ {MAX_COUNTED_SIZE}, and the classes without a "
        f"semi-canonical member for N ≤ {MAX_LISTED_SIZE}. The paper's Lemma 1 says that no class is missed. "
        "At N = 1 its definition asks for σ(2), which does not exist, so the set is empty.",
        sheets["counts"].markdown(),
        "## Rows with several permutations",
        "Each map is the image of (x, y), modulo 1. It should carry the grid set of the row's first "
        "permutation to that of the other. `our_map` is the first that a search of all symmetries finds.",
        sheets["symmetries"].markdown(),
        "## Rank-1 lattices are stationary",
        "For every generator coprime to N, the gradient of the energy at the lattice is evaluated in exact "
        "arithmetic at γ = 1 and γ = 6. It is affine in 1/γ, so a zero at both is a zero at every γ.",
        sheets["lattices"].markdown(),
        "## Every printed entry",
        "Numbers are compared to the six digits printed. A permutation agrees if it is in the optimal "
        "class, whose least member is shown. The paper gives one list of permutations for both γ.",
        values.markdown(),
    ]
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"


def _values(summary: Summary, facts: Facts) -> Sheet:
    rows = [
        (n, *comparison)
        for n, printed in printed_rows().items()
        for comparison in _comparisons(n, printed, summary, facts)
    ]
    return Sheet(["n", "quantity", "gamma", "printed", "ours", "verdict"], rows)


def _comparisons(n: int, printed: PrintedRow, summary: Summary, facts: Facts) -> Iterator[_Comparison]:
    count = facts[n]["semi_canonical"] if n in facts else None
    verdict = NOT_COMPUTED if count is None else _verdict(count == printed.semi_canonical)
    yield "semi_canonical", None, printed.semi_canonical, count, verdict

    for gamma, quantity in ((WCE_GAMMA, "wce"), (D2_GAMMA, "d2")):
        best = summary.proved.get((n, gamma))
        # An entry: its name, the printed text, what that text claims, and our own value.
        entries: list[tuple[str, object, object, object]] = [
            (
                quantity,
                getattr(printed, quantity),
                getattr(printed, quantity),
                best and getattr(best, quantity),
            )
        ]
        for permutation in printed.permutations:
            ours = best and format_permutation(least_member(best.permutation))
            claimed = format_permutation(least_member(permutation))
            entries.append(("permutation", format_permutation(permutation), claimed, ours))
        is_lattice = best and _yes_no(best.lattice_generator is not None)
        entries.append(("lattice", _yes_no(printed.lattice), _yes_no(printed.lattice), is_lattice))
        for name, text, claim, value in entries:
            yield (
                name,
                gamma,
                text,
                value,
                _verdict(claim == value) if best else summary.why_missing(n, gamma),
            )


def _counts(facts: Facts) -> Sheet:
    fields = ["semi_canonical", "classes", "classes_missed"]
    return Sheet(["n", *fields], [(n, *(facts[n][field] for field in fields)) for n in sorted(facts)])


def _symmetries() -> Sheet:
    rows = []
    for n, printed in printed_rows().items():
        first, *others = printed.permutations
        for other, text in zip(others, printed.symmetries, strict=True):
            ours = find_map(first, other)
            pair = format_permutation(first), format_permutation(other)
            verdict = _verdict(parse_map(n, text).apply(first) == other)
            rows.append((n, *pair, _yes_no(ours is not None), ours, text, verdict))
    return Sheet(["n", "first", "other", "equivalent", "our_map", "printed_map", "verdict"], rows)


def _lattices(facts: Facts) -> Sheet:
    rows: list[tuple[object, ...]] = []
    for n in sorted(facts):
        generators, stationary = facts[n]["generators"], facts[n]["stationary"]
        if generators is None:
            rows.append((n, None, None, None, NOT_COMPUTED))
        else:
            listed = " ".join(map(str, generators))
            rows.append((n, listed, len(generators), len(stationary), _verdict(stationary == generators)))
    return Sheet(["n", "generators", "lattices", "stationary", "verdict"], rows)


def _verdict(agrees: bool) -> str:
    return AGREES if agrees else DIFFERS


def _yes_no(holds: bool) -> str:
    return "yes" if holds else "no"
