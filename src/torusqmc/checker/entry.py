"""The `format` check on an entry of the catalogue."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from .documents import parse_document
from .evidence import Evidence, read_evidence
from .floor import FloorClaim
from .limits import MAX_DOCUMENT_BYTES, MAX_N
from .plan import read_reach
from .refusal import checking, need
from .shapes import (
    NULL,
    OBJECT,
    RATIONAL,
    Between,
    Exactly,
    Fields,
    ListOf,
    NullOr,
    OneOf,
    Permutation,
    PermutationOf,
)


@dataclass(frozen=True)
class Entry:
    """A `torusqmc-catalog` document."""

    n: int
    method: str
    reach: Fraction  # Γ for `wide`, and 6 otherwise
    floor: FloorClaim | None
    threshold: Fraction | None  # T, for `pruned` and `wide`
    level: Fraction
    classes: tuple[Permutation, ...]
    evidence: Evidence


def read_entry(content: bytes) -> Entry:
    """Parse an entry, and read none of the files that it names."""
    with checking("format"):
        need(len(content) <= MAX_DOCUMENT_BYTES, "the entry is past the limit of 16 MiB")
        fields = parse_document(content, "catalog")
        method = fields.get("method", OneOf(tuple(MAX_N)))
        n = fields.get("n", Between(1, MAX_N[method]))
        fields.get("status", Exactly("best-known" if method == "heuristic" else "proved"))

        evidence = read_evidence(Fields(fields.get("evidence", OBJECT)), method)
        floor = read_floor_claim(fields)
        need((floor is None) == (evidence.floor is None), "floor and its evidence should be null together")

        classes = fields.get("classes", ListOf(PermutationOf(n)))
        need(classes, "the entry has no class")
        for first, second in pairwise(classes):
            need(first < second, "the classes do not increase")
        return Entry(
            n=n,
            method=method,
            reach=read_reach(fields, method),
            floor=floor,
            threshold=read_threshold(fields, method),
            level=fields.get("level", RATIONAL),
            classes=classes,
            evidence=evidence,
        )


def read_floor_claim(fields: Fields) -> FloorClaim | None:
    """Read the ν and B that an entry quotes from its floor."""
    quoted = fields.get("floor", NullOr(OBJECT))
    if quoted is None:
        return None
    floor = Fields(quoted)
    return FloorClaim(nu=floor.get("nu", RATIONAL), bound=floor.get("bound", RATIONAL))


def read_threshold(fields: Fields, method: str) -> Fraction | None:
    """Read T, which is null for `exhaustive`, absent for `heuristic`, and otherwise a rational."""
    if method in ("pruned", "wide"):
        return fields.get("threshold", RATIONAL)
    if method == "exhaustive":
        return fields.get("threshold", NULL)
    need("threshold" not in fields.values, "threshold should be absent")
    return None
