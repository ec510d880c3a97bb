"""The `format` check on a certificate, in any of its formats."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..refusal import checking
from .answer import Answer, read_whole_answer
from .documents import check_size, parse, parse_document
from .files import REFERENCE, REFERENCES, Reference, digest, results_folder
from .keys import Family, Keys
from .shapes import EMPTY_LIST, NULL, TEXT, Fields, OneOf, Shape, read_fields


@dataclass(frozen=True)
class Evidence:
    """The references under the keys `floor`, `plan` and `shards`."""

    floor: Reference | None
    plan: Reference | None
    shards: tuple[Reference, ...]


@dataclass(frozen=True)
class Claim:
    """A certificate but for its `points` and `witnesses`. An entry that is no `catalog` is just that."""

    keys: Keys
    fields: Fields  # from which a method reads keys of its own
    answer: Answer
    evidence: Evidence
    coordinate_error: Fraction | None


@dataclass(frozen=True)
class Certificate:
    """The certificate of any family, in a results folder."""

    path: Path
    sha256: str  # of the bytes that were parsed
    root: Path  # the results folder
    claim: Claim
    witnesses: tuple[Reference, ...]
    points: str


def parse_certificate(path: Path, content: bytes, known: Sequence[Keys]) -> Certificate:
    """Parse the bytes that were read from a certificate's path, and none of the files that it names."""
    with checking("format", path):
        family = family_of(content, known)
        fields = parse_document(content, family.certificate)
        return Certificate(
            path=path,
            sha256=digest(content),
            root=results_folder(path),
            claim=read_claim(fields, keys_named(fields, family, known)),
            witnesses=fields.get("witnesses", REFERENCES),
            points=fields.get("points", TEXT),
        )


def parse_space_entry(content: bytes, known: Sequence[Keys]) -> Claim:
    """Parse an entry that is a certificate. It names no point file and no witnesses."""
    with checking("format"):
        check_size(content)
        family = family_of(content, known)
        fields = parse_document(content, family.certificate)
        fields.get("points", NULL)
        fields.get("witnesses", EMPTY_LIST)
        return read_claim(fields, keys_named(fields, family, known))


def family_of(content: bytes, known: Sequence[Keys]) -> Family:
    """Return the family whose format a certificate names."""
    by_format = {f"torusqmc-{keys.family.certificate}": keys.family for keys in known}
    fields = read_fields(parse(content), "the file")
    return by_format[fields.get("format", OneOf(tuple(by_format)))]


def keys_named(fields: Fields, family: Family, known: Sequence[Keys]) -> Keys:
    """Return the keys of the method that a document names, which must be one of its family's."""
    by_name = {keys.method: keys for keys in known if keys.family == family}
    return by_name[fields.get("method", OneOf(tuple(by_name)))]


def read_claim(fields: Fields, keys: Keys) -> Claim:
    """Read the keys that a certificate shares with an entry."""
    n = fields.get("n", keys.n)
    has_floor = fields.get("floor", keys.floor) is not None
    claim = Claim(
        keys=keys,
        fields=fields,
        answer=read_whole_answer(fields, n, keys, has_floor=has_floor),
        evidence=read_evidence(fields, keys.floor, searches=keys.searches),
        coordinate_error=fields.get("coordinate_error", keys.coordinate_error),
    )
    if not keys.bounds_cells:
        fields.get("witnesses", EMPTY_LIST)
    keys.check_own_keys(fields)
    return claim


def read_evidence(fields: Fields, floor_shape: Shape[Reference | None], *, searches: bool) -> Evidence:
    """Read the references that a method needs, and refuse those that it has no use for."""
    floor = fields.get("floor", floor_shape)
    if not searches:
        fields.get("shards", EMPTY_LIST)
        return Evidence(floor=floor, plan=fields.get("plan", NULL), shards=())
    return Evidence(floor=floor, plan=fields.get("plan", REFERENCE), shards=fields.get("shards", REFERENCES))
