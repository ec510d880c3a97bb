"""The `format` check on an entry of the plane's catalogue, which serves every γ up to its reach."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..refusal import checking, need
from .certificate import Evidence, keys_named, read_evidence
from .documents import parse_given
from .floor import FloorClaim
from .keys import PLANE, Keys
from .shapes import (
    NULL,
    OBJECT,
    RATIONAL,
    Exactly,
    Fields,
    ListOf,
    NullOr,
    Permutation,
    PermutationOf,
    check_no_optima,
)
from .space import check_no_design_keys


@dataclass(frozen=True)
class Entry:
    """A `torusqmc-catalog` document."""

    keys: Keys
    n: int
    status: str
    reach: Fraction  # Γ
    floor: FloorClaim | None
    threshold: Fraction | None  # T, if its search has a floor
    level: Fraction
    classes: tuple[Permutation, ...]
    evidence: Evidence


def parse_entry(content: bytes, known: Sequence[Keys]) -> Entry:
    """Parse an entry, and read none of the files that it names."""
    with checking("format"):
        fields = parse_given(content, "catalog")
        check_no_design_keys(fields)
        check_no_optima(fields)
        keys = keys_named(fields, PLANE, known)
        n = fields.get("n", keys.n)
        status = fields.get("status", Exactly("proved" if keys.searches else "best-known"))

        references = Fields(fields.get("evidence", OBJECT))
        evidence = read_evidence(references, keys.floor, searches=keys.searches)
        floor = read_floor_claim(fields)
        need((floor is None) == (evidence.floor is None), "floor and its evidence should be null together")

        classes = read_increasing_classes(fields, n)
        need(classes, "the entry has no class")
        return Entry(
            keys=keys,
            n=n,
            status=status,
            reach=keys.reach(fields),
            floor=floor,
            threshold=read_threshold(fields, evidence),
            level=fields.get("level", RATIONAL),
            classes=classes,
            evidence=evidence,
        )


def read_increasing_classes(fields: Fields, n: int) -> tuple[Permutation, ...]:
    """Read the key `classes`."""
    classes = fields.get("classes", ListOf(PermutationOf(n)))
    for first, second in pairwise(classes):
        need(first < second, "the classes do not increase")
    return classes


def read_floor_claim(fields: Fields) -> FloorClaim | None:
    """Read the ν and B that an entry quotes from its floor."""
    quoted = fields.get("floor", NullOr(OBJECT))
    if quoted is None:
        return None
    floor = Fields(quoted)
    return FloorClaim(nu=floor.get("nu", RATIONAL), bound=floor.get("bound", RATIONAL))


def read_threshold(fields: Fields, evidence: Evidence) -> Fraction | None:
    """Read T, which is absent without a search, and null for a search without a floor."""
    if evidence.plan is None:
        need("threshold" not in fields.values, "threshold should be absent")
        return None
    if evidence.floor is None:
        return fields.get("threshold", NULL)
    return fields.get("threshold", RATIONAL)
