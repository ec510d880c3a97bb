"""summary.csv, which has a row for each certificate. docs/reference/outputs.md describes the columns."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import Document
from torusqmc.model.decimals import decimal_down, decimal_root, decimal_up, gap_up
from torusqmc.model.design import Design
from torusqmc.model.measures import parse_measure
from torusqmc.model.space import Space
from torusqmc.model.symmetry import format_cell, format_permutation
from torusqmc.stored.certificate import Certificate
from torusqmc.tables import as_text, csv_text, read_csv, reading, text_table

PROVED, UNDECIDED, BEST_KNOWN = "proved", "undecided", "best-known"


@dataclass(frozen=True)
class Result:
    """A row of the summary. One whose numbers contradict each other cannot be made."""

    n: int
    space: Space
    status: str
    method: str
    wce: str
    wce2_lower: Fraction | None
    wce2_upper: Fraction
    wce2_exact: Fraction | None
    permutation: str
    lattice_generator: str
    coordinate_error: Fraction | None
    every_gamma: bool
    undecided_with: tuple[str, ...]
    gap: Fraction | None
    points: str
    certificate: str
    formal: bool
    formal_distance: Fraction | None  # an older summary has Coq's mark without it
    optimal_among: str = ""  # if a proof is not about all sets
    optimal_classes: int | None = None

    def __post_init__(self) -> None:
        check_ends(self.n, self.space, self.wce2_lower, self.wce2_upper)
        is_proved = self.status == PROVED
        faults = {
            f"an unknown status {self.status!r}": self.status not in (PROVED, UNDECIDED, BEST_KNOWN),
            "an upper end that is not positive": self.wce2_upper <= 0,
            "no positive lower end, but is marked proved": is_proved and (self.wce2_lower or 0) <= 0,
            "no coordinate_error, but is marked proved": is_proved and self.coordinate_error is None,
            "levels, but is marked proved among all sets": is_proved
            and bool(self.space.levels)
            and not self.optimal_among,
            "a negative gap": (self.gap or 0) < 0,
            "a negative distance": min(self.coordinate_error or 0, self.formal_distance or 0) < 0,
        }
        for fault, is_found in faults.items():
            if is_found:
                raise TorusError(f"{row_name(self.n, self.space)} has {fault}")

    @classmethod
    def of(cls, row: Mapping[str, object]) -> "Result":
        """Read a row of the file, or one from `summary_row`."""
        text = {column: as_text(value) for column, value in row.items()}
        return cls(
            n=int(text["n"]),
            space=row_space(text),
            status=text["status"],
            method=text["method"],
            wce=text["wce"],
            wce2_lower=_optional(text["wce2_lower"]),
            wce2_upper=Fraction(text["wce2_upper"]),
            wce2_exact=_optional(text["wce2_exact"]),
            permutation=text["permutation"],
            lattice_generator=text["lattice_generator"],
            coordinate_error=_optional(text["coordinate_error"]),
            every_gamma=text["every_gamma"] == "true",
            undecided_with=tuple(filter(None, text["undecided_with"].split("; "))),
            gap=_optional(text["gap"]),
            points=text["points"],
            certificate=text["certificate"],
            formal=text.get("formal") == "true",
            formal_distance=_optional(text.get("formal_distance", "")),
            optimal_among=text.get("optimal_among", ""),
            optimal_classes=int(text["optimal_classes"]) if text.get("optimal_classes") else None,
        )

    @property
    def case(self) -> tuple[int, Space, bool]:
        """N, the space, and whether a proof was run."""
        return self.n, self.space, self.status != BEST_KNOWN


def read_results(path: Path) -> list[Result]:
    """Read summary.csv, in the order of N and then the space."""
    rows = read_csv(path).to_dict("records")
    with reading(path):
        results = sorted(map(Result.of, rows), key=lambda result: (result.n, result.space))
        for (n, space), count in Counter((result.n, result.space) for result in results).items():
            if count > 1:
                raise TorusError(f"{row_name(n, space)} is repeated")
    return results


def read_plane_results(path: Path) -> list[Result]:
    """Read only the rows that are in the paper's space."""
    return [result for result in read_results(path) if result.space.is_plane]


def summary_row(certificate: Certificate, path: Path, *, formal_distance: mpq | None = None) -> Document:
    """Return the row of a certificate at `path` in the results folder.

    If Coq accepted it, `formal_distance` is the e to within which Coq shows the optimum unique.
    """
    lower, upper, error = certificate.wce2_lower, certificate.wce2_upper, certificate.coordinate_error
    has_gap = certificate.status == BEST_KNOWN and lower is not None
    space, generators = certificate.space, certificate.lattice_generator
    n, ranks = certificate.candidate.n, certificate.candidate.permutation
    has_cell = space.dimension <= 3 and not isinstance(certificate.candidate, Design)
    check_ends(n, space, lower, upper)  # before rounding outward can hide it
    return {
        "n": n,
        "gamma": space.to_document()["gamma"],
        "status": certificate.status,
        "wce": decimal_root(upper),
        "wce2_lower": None if lower is None else decimal_down(lower),
        "wce2_upper": decimal_up(upper),
        "permutation": format_cell(ranks, n) if has_cell else None,
        "lattice_generator": format_permutation(generators) if isinstance(generators, list) else generators,
        "points": certificate.points,
        "wce2_exact": upper if lower == upper else None,
        "coordinate_error": None if error is None else decimal_up(error, 2),
        "every_gamma": "true" if certificate.every_gamma else None,
        "undecided_with": "; ".join(format_cell(cell, n) for cell in certificate.undecided),
        "gap": gap_up(mpq(decimal_down(lower)), upper) if has_gap else None,
        "method": certificate.method,
        "certificate": path.as_posix(),
        "dimension": space.dimension,
        "smoothness": space.smoothness,
        "formal": None if formal_distance is None else "true",
        "formal_distance": None if formal_distance is None else decimal_up(formal_distance, 2),
        "measure": space.measure and space.measure.name,
        "discrepancy": space.measure and decimal_root(mpq(space.squared_discrepancy(upper))),
        "levels": space.levels_text or None,
        "optimal_among": certificate.optimal_among,
        "optimal_classes": len(certificate.optima) or None,
    }


def row_space(row: Mapping[str, Any]) -> Space:
    """Return the space of a row. A row without a weight has its kernel from its measure."""
    kernel = None if row["gamma"] else parse_measure(row.get("measure")).kernel
    return Space.from_document({**row, "kernel": kernel})


def summary_csv(rows: list[Document]) -> str:
    """Return the text of summary.csv."""
    return csv_text(text_table(list(rows[0]), ([row[column] for column in rows[0]] for row in rows)))


def check_ends(n: int, space: Space, lower: Fraction | mpq | None, upper: Fraction | mpq) -> None:
    """Refuse bounds on wce² that no value meets."""
    if lower is not None and lower > upper:
        raise TorusError(f"{row_name(n, space)} has its lower end above its upper end")


def row_name(n: int, space: Space) -> str:
    """Name a row in an error."""
    return f"the row of N = {n} {space.in_words('γ')}"


def _optional(text: str) -> Fraction | None:
    return Fraction(text) if text else None
