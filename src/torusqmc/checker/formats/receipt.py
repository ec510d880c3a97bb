"""The `format` check on a receipt, which says that Coq accepted a claim."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..refusal import Refusal, checking
from .documents import parse_document
from .files import read_once
from .shapes import BOOLEAN, INTEGER, OBJECT, RATIONAL, TEXT, Fields, ListOf, NullOr


@dataclass(frozen=True)
class Receipt:
    """A `torusqmc-coq-receipt` document, with the keys of its `accepted`."""

    certificate: str  # a SHA-256
    source: str  # the SHA-256 of the .v file
    assumptions: tuple[str, ...]
    n: int
    gamma: Fraction
    wce2_lower: Fraction
    wce2_upper: Fraction
    distance: Fraction  # e
    every_gamma: bool


def read_receipt(path: Path) -> Receipt:
    """Read a receipt, and refuse one that accepts nothing."""
    with checking("format", path):
        fields = parse_document(read_once(path), "coq-receipt")
        numbers = fields.get("accepted", NullOr(OBJECT))
        if numbers is None:
            raise Refusal("formal", "the receipt says that Coq accepted nothing")
        accepted = Fields(numbers)
        return Receipt(
            certificate=fields.get("certificate", TEXT),
            source=fields.get("source", TEXT),
            assumptions=fields.get("assumptions", ListOf(TEXT)),
            n=accepted.get("n", INTEGER),
            gamma=accepted.get("gamma", RATIONAL),
            wce2_lower=accepted.get("wce2_lower", RATIONAL),
            wce2_upper=accepted.get("wce2_upper", RATIONAL),
            distance=accepted.get("distance", RATIONAL),
            every_gamma=accepted.get("every_gamma", BOOLEAN),
        )
