"""The `format` check on an interval certificate."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from ..refusal import checking, need
from .certificate import Evidence, read_evidence
from .documents import parse_document
from .entry import read_increasing_classes
from .files import REFERENCE, Reference, digest, read_once, results_folder
from .limits import CONVEX_GAMMA, MAX_KNOTS, MAX_TREE_N
from .shapes import (
    NULL,
    OBJECT,
    RATIONAL,
    Between,
    Fields,
    ListOf,
    OneOf,
    Permutation,
    PermutationOf,
    check_no_optima,
)
from .witness import Witness, WitnessOf


@dataclass(frozen=True)
class Interval:
    """At every γ > 0 from `low` to `high`, both included, every optimal set lies in one of the classes.

    Attributes
    ----------
    low, high : Fraction
        The ends. A `low` of 0 stands for every small γ.
    classes : tuple of tuple of int
        The least member of each class, in increasing order.
    """

    low: Fraction
    high: Fraction
    classes: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Segment:
    """What is claimed between two neighbouring knots."""

    interval: Interval
    witness: Witness
    epsilon: Fraction


@dataclass(frozen=True)
class Tail:
    """What is claimed from the last knot down to γ = 0."""

    interval: Interval
    sigma: Permutation
    epsilon: Fraction


@dataclass(frozen=True)
class IntervalCertificate:
    """A `torusqmc-intervals` document."""

    path: Path
    sha256: str  # of the bytes that were parsed
    root: Path  # the results folder
    n: int
    method: str
    evidence: Evidence
    knots: tuple[Fraction, ...]
    witnesses: Reference
    further: dict[Permutation, dict[int, Witness]]  # by class, and then by the number of the knot
    segments: tuple[Segment, ...]
    tail: Tail | None


def read_interval_certificate(path: Path) -> IntervalCertificate:
    """Read an interval certificate, and none of the files that it names."""
    with checking("format", path):
        content = read_once(path)
        fields = parse_document(content, "intervals")
        check_no_optima(fields)
        method = fields.get("method", OneOf(tuple(TAIL_READERS)))
        n = fields.get("n", Between(1, MAX_TREE_N))
        knots = read_knots(fields)
        tail = TAIL_READERS[method](fields, n, knots[-1])
        return IntervalCertificate(
            path=path,
            sha256=digest(content),
            root=results_folder(path),
            n=n,
            method=method,
            evidence=read_evidence(fields, REFERENCE, searches=True),
            knots=knots,
            witnesses=fields.get("witnesses", REFERENCE),
            further=read_further(fields, n, len(knots) - 1),
            segments=read_segments(fields, n, knots),
            tail=tail,
        )


def read_knots(fields: Fields) -> tuple[Fraction, ...]:
    """Read γ₀ > … > γ_K > 0. Neither method can do with K = 0."""
    knots = fields.get("knots", ListOf(RATIONAL, max_length=MAX_KNOTS))
    need(len(knots) >= 2, "there are fewer than two knots")
    for high, low in pairwise(knots):
        need(high > low > 0, "the knots do not fall, or are not positive")
    return knots


def read_further(fields: Fields, n: int, last_knot: int) -> dict[Permutation, dict[int, Witness]]:
    """Read the witnesses at the knots after the first."""
    further: dict[Permutation, dict[int, Witness]] = {}
    for item in map(Fields, fields.get("further", ListOf(OBJECT))):
        knot = item.get("knot", Between(1, last_knot))
        witness = item.get("witness", WitnessOf(n, 2))
        of_its_class = further.setdefault(witness.sigma, {})
        need(knot not in of_its_class, "a class has two witnesses at one knot")
        of_its_class[knot] = witness
    return further


def read_segments(fields: Fields, n: int, knots: tuple[Fraction, ...]) -> tuple[Segment, ...]:
    """Read one segment for each two neighbouring knots."""
    items = map(Fields, fields.get("segments", ListOf(OBJECT, length=len(knots) - 1)))
    segments = []
    for item, (high, low) in zip(items, pairwise(knots), strict=True):
        witness = item.get("witness", WitnessOf(n, 2))
        interval = Interval(low=low, high=high, classes=read_classes(item, witness.sigma))
        segments.append(Segment(interval=interval, witness=witness, epsilon=item.get("epsilon", RATIONAL)))
    return tuple(segments)


def read_tail(fields: Fields, n: int, last_knot: Fraction) -> Tail:
    """Read the tail of a search that serves every small γ."""
    tail = Fields(fields.get("tail", OBJECT))
    sigma = tail.get("permutation", PermutationOf(n))
    interval = Interval(low=Fraction(0), high=last_knot, classes=read_classes(tail, sigma))
    return Tail(interval=interval, sigma=sigma, epsilon=tail.get("epsilon", RATIONAL))


def read_no_tail(fields: Fields, n: int, last_knot: Fraction) -> None:
    """Refuse a tail, or knots that do not end at 6, for a search that starts there."""
    need(last_knot == CONVEX_GAMMA, "the last knot is not 6")
    fields.get("tail", NULL)


TAIL_READERS: dict[str, Callable[[Fields, int, Fraction], Tail | None]] = {
    "pruned": read_tail,
    "wide": read_no_tail,
}


def read_classes(fields: Fields, own: Permutation) -> tuple[Permutation, ...]:
    """Read the classes of a segment or the tail, which increase and hold its own."""
    classes = read_increasing_classes(fields, len(own))
    need(own in classes, "a segment or the tail does not list its own class", "intervals")
    return classes


def intervals_of(certificate: IntervalCertificate) -> tuple[Interval, ...]:
    """Return what a certificate claims, in the order of falling γ."""
    intervals = [segment.interval for segment in certificate.segments]
    if certificate.tail is not None:
        intervals.append(certificate.tail.interval)
    return tuple(intervals)
