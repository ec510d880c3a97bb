"""The summary: a row for each certificate, and the same in a few sentences."""

import csv
import io
from itertools import groupby
from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import Document
from torusqmc.model.decimals import decimal_down, decimal_root, decimal_up, gap_up
from torusqmc.model.limits import MAX_CONVEX_GAMMA, SMOOTH_REACH
from torusqmc.model.space import Space
from torusqmc.model.symmetry import format_cell, format_permutation
from torusqmc.report.wording import size_runs

_STATUS_WORDS = {
    "proved": "Proved optimal and verified",
    "undecided": "Undecided between classes (see undecided_with)",
    "best-known": "Best known, not proved",
}


def summary_row(certificate: Document, path: Path, *, formal: bool = False) -> Document:
    """Return the row of a certificate at `path` in the results folder. Coq accepted it if `formal`."""
    upper, error = mpq(certificate["wce2_upper"]), certificate["coordinate_error"]
    lower = None if certificate["wce2_lower"] is None else mpq(certificate["wce2_lower"])
    has_gap = certificate["status"] == "best-known" and lower is not None
    space, generators = Space.from_document(certificate), certificate["lattice_generator"]
    n, ranks = certificate["n"], certificate["candidate"]["permutation"]
    return {
        "n": certificate["n"],
        "gamma": certificate["gamma"],
        "status": certificate["status"],
        "wce": decimal_root(upper),
        "wce2_lower": None if lower is None else decimal_down(lower),
        "wce2_upper": decimal_up(upper),
        "permutation": format_cell(ranks, n) if space.dimension <= 3 else None,
        "lattice_generator": format_permutation(generators) if isinstance(generators, list) else generators,
        "points": certificate["points"],
        "wce2_exact": upper if lower == upper else None,
        "coordinate_error": error and decimal_up(mpq(error), 2),
        "every_gamma": "true" if certificate["every_gamma"] else None,
        "undecided_with": "; ".join(format_cell(cell, n) for cell in certificate["undecided"]),
        "gap": gap_up(mpq(decimal_down(lower)), upper) if has_gap else None,
        "method": certificate["method"],
        "certificate": path.as_posix(),
        "dimension": space.dimension,
        "smoothness": space.smoothness,
        "formal": "true" if formal else None,
    }


def summary_csv(rows: list[Document]) -> str:
    """Return the text of summary.csv."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def summary_in_words(rows: list[Document]) -> str:
    """Say which N and γ have which status, in each dimension and smoothness."""
    settings: dict[str, list[Document]] = {}
    for row in rows:
        settings.setdefault(Space.from_document(row).setting, []).append(row)
    return "".join(_in_words(alike, setting) for setting, alike in settings.items())


def _in_words(rows: list[Document], setting: str) -> str:
    lines = []
    kinds = {
        words: [row for row in rows if row["status"] == status] for status, words in _STATUS_WORDS.items()
    }
    kinds["Also checked by Coq"] = [row for row in rows if row["formal"]]
    for words, chosen in kinds.items():
        sizes_by_gamma: dict[str, list[int]] = {}
        for row in chosen:
            sizes_by_gamma.setdefault(row["gamma"], []).append(row["n"])
        for listed, alike in groupby(sizes_by_gamma, key=sizes_by_gamma.__getitem__):
            lines.append(f"{words}: N = {', '.join(size_runs(listed))} at γ = {', '.join(alike)}{setting}.\n")
    if always := sorted({row["n"] for row in rows if row["every_gamma"]}):
        reach = MAX_CONVEX_GAMMA if rows[0]["smoothness"] == 1 else SMOOTH_REACH
        sizes = ", ".join(size_runs(always))
        lines.append(f"One set is optimal for every γ in (0, {reach}] at N = {sizes}{setting}.\n")
    return "".join(lines)
