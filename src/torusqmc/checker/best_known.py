"""The library's answer for a set that is not proved: its own energy, and what several floors say together."""

from collections.abc import Mapping, Sequence

from .answer import read_answer
from .bound import claim_for_size, read_bound
from .documents import is_of_kind
from .enclosure import check_enclosure
from .entry import read_entry
from .floor import FloorClaim
from .limits import MAX_DOCUMENT_BYTES, MAX_N
from .refusal import checking, need
from .shapes import EMPTY_LIST, RATIONAL, Between, read_fields
from .weights import best_floor, check_under


def verify_best_known(answer: Mapping[str, object], verified: Sequence[bytes]) -> None:
    """Check a best-known answer at any γ, taking some bounds and entries as verified. Raises Refusal."""
    with checking("format"):
        fields = read_fields(answer, "the answer")
        n = fields.get("n", Between(1, MAX_N["heuristic"]))
        fields.get("witnesses", EMPTY_LIST)
        fields.get("wce2_lower", RATIONAL)
        claims = [claim_of(document, n) for document in verified]
        claimed = read_answer(fields, n, "heuristic", has_floor=True)
        floors = [claim for claim in claims if claim is not None]
        check_under(floors, claimed.candidate)
        check_enclosure(claimed, best_floor(floors, claimed.mu))


def claim_of(document: bytes, n: int) -> FloorClaim | None:
    """Return what a bound, or an entry of this N, says of every set of N points (Lemmas 4 and 16.2)."""
    need(len(document) <= MAX_DOCUMENT_BYTES, "a document is past the limit of 16 MiB")
    if is_of_kind(document, "bound"):
        return claim_for_size(read_bound(document), n)
    entry = read_entry(document)
    need(entry.n == n, "an entry is for another N")
    return entry.floor
