"""The report's comparison with the paper. What a run did not compute is counted, and not listed."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from torusqmc.paper.audit import AGREES, DIFFERS
from torusqmc.paper.optima import NOT_COMPUTED
from torusqmc.report.markup import Floats, Html, folded, join, link, paragraph
from torusqmc.report.results import Record, read_records
from torusqmc.report.wording import size_ranges

AuditTables = Mapping[str, Sequence[Record]]

_QUANTITIES = {
    "semi_canonical": "number of semi-canonical permutations",
    "wce": "least wce",
    "d2": "least D₂",
    "permutation": "optimal permutation",
    "lattice": "the optimum is a lattice",
}


def read_audit(paths: Iterable[Path]) -> AuditTables:
    """Read the files audit_NAME.csv, by NAME."""
    return {path.stem.removeprefix("audit_"): read_records(path) for path in paths}


def audit_section(audit: AuditTables, floats: Floats) -> Html:
    """Say how the run compares with what the paper prints."""
    return join(
        _values(audit["values"], floats),
        _counts(audit["counts"], floats),
        _symmetries(audit["symmetries"]),
        _lattices(audit["lattices"]),
    )


def _values(rows: Sequence[Record], floats: Floats) -> Html:
    verdicts = Counter(row["verdict"] for row in rows)
    compared = verdicts[AGREES] + verdicts[DIFFERS]
    unproved = len(rows) - compared - verdicts[NOT_COMPUTED]
    text = f"The paper's Table 1 gives {len(rows)} entries to check, for N ≤ 16 at γ = 1 and 6. "
    if compared:
        text += f"Agreeing with this run: {verdicts[AGREES]}. Differing: {verdicts[DIFFERS]}."
    else:
        text += "None could be compared with this run."
    if unproved:
        text += f" Not compared, as this run has no proved optimum for them: {unproved}."
    if verdicts[NOT_COMPUTED]:
        text += f" Not computed: {verdicts[NOT_COMPUTED]}."
    parts = [paragraph(text)]
    if verdicts[DIFFERS]:
        caption = (
            "The entries that differ. A permutation differs if it is not in the optimal class. The paper "
            "gives one list of permutations for both γ. The errata of torusqmc explain the paper's errors."
        )
        parts.append(_entries(caption, rows, DIFFERS, floats))
    if verdicts[AGREES]:
        caption = "The entries that agree: numbers to six digits, and permutations up to the symmetries."
        parts.append(folded("The entries that agree", _entries(caption, rows, AGREES, floats)))
    return join(*parts)


def _entries(caption: str, rows: Sequence[Record], verdict: str, floats: Floats) -> Html:
    lines = []
    for row in rows:
        if row["verdict"] == verdict:
            entry = _QUANTITIES[row["quantity"]] + (f", γ\xa0=\xa0{row['gamma']}" if row["gamma"] else "")
            values = [_value(row["quantity"], row[column]) for column in ("printed", "ours")]
            lines.append([row["n"], entry, *values])
    return floats.table(caption, ["N", "Entry", "The paper", "This run"], lines)


def _value(quantity: str, text: str) -> str:
    if quantity == "semi_canonical":
        return _count(text)
    return f"({text})" if quantity == "permutation" else text


def _count(text: str) -> str:
    return f"{int(text):,}" if text else "–"


def _counts(rows: Sequence[Record], floats: Floats) -> Html:
    fields = ("semi_canonical", "classes", "classes_missed")
    lines = [[row["n"], *(_count(row[field]) for field in fields)] for row in rows if row["semi_canonical"]]
    if not lines:
        return join()
    caption = (
        "The paper searches the permutations that it calls semi-canonical. Its Lemma 1 says that they miss "
        "no class. At N = 1 its definition admits no permutation. A dash means not counted."
    )
    return floats.table(caption, ["N", "Semi-canonical permutations", "Classes", "Classes missed"], lines)


def _symmetries(rows: Sequence[Record]) -> Html:
    agreeing = sum(row["verdict"] == AGREES for row in rows)
    return paragraph(
        f"The paper prints {len(rows)} symmetries between the permutations in its table, and {agreeing} of "
        "them map the permutations as stated (",
        link("table", "tables/audit_symmetries.csv"),
        ").",
    )


def _lattices(rows: Sequence[Record]) -> Html:
    checked = [row for row in rows if row["verdict"] != NOT_COMPUTED]
    if not checked:
        return join()
    lattices, stationary = (sum(int(row[field]) for row in checked) for field in ("lattices", "stationary"))
    return paragraph(
        "The paper says that rank-1 lattices are local minima. For N = "
        f"{size_ranges([int(row['n']) for row in checked])}, the gradient of wce² is exactly zero, for every "
        f"γ, at {stationary:,} of the {lattices:,} lattices (",
        link("table", "tables/audit_lattices.csv"),
        ").",
    )
