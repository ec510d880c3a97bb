"""The `format` check on a certificate, or an entry of the catalogue, of a space other than the plane."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .documents import parse_document
from .evidence import TABLES, Evidence, read_evidence
from .files import REFERENCE, Reference, digest
from .limits import CONVEX_GAMMA, MAX_DOCUMENT_BYTES, MAX_SPACE_N, MIN_LATTICE_N
from .refusal import checking, need
from .shapes import (
    BOOLEAN,
    EMPTY_LIST,
    NULL,
    RATIONAL,
    TEXT,
    Between,
    Exactly,
    Fields,
    ListOf,
    NullOr,
    OneOf,
    Permutation,
    PermutationOf,
)
from .space import Space
from .space_answer import SpaceAnswer, read_space_answer
from .witness import SpaceWitness, SpaceWitnessOf


@dataclass(frozen=True)
class Neighbourhood:
    """The constants of Lemma 24."""

    reach: Fraction  # Γ
    radius: Fraction  # ρ


@dataclass(frozen=True)
class SpaceEntry:
    """A `torusqmc-space-certificate` document, but for its keys `points` and `witnesses`."""

    answer: SpaceAnswer
    method: str
    evidence: Evidence
    kappa: Fraction | None
    rivals: tuple[SpaceWitness, ...]
    undecided: tuple[Permutation, ...]
    coordinate_error: Fraction | None  # None only for `heuristic`
    every_gamma: bool
    neighbourhood: Neighbourhood | None  # only for `lattice`


@dataclass(frozen=True)
class SpaceCertificate(SpaceEntry):
    """A `torusqmc-space-certificate` document in a results folder."""

    path: Path
    sha256: str  # of the bytes that were parsed
    root: Path  # the results folder
    witnesses: tuple[Reference, ...]
    points: str


def parse_space_certificate(path: Path, root: Path, content: bytes) -> SpaceCertificate:
    """Parse the bytes that were read from a certificate's path, and none of the files that it names."""
    fields = parse_document(content, "space-certificate")
    return SpaceCertificate(
        **vars(read_claims(fields)),
        path=path,
        sha256=digest(content),
        root=root,
        witnesses=fields.get("witnesses", TABLES),
        points=fields.get("points", TEXT),
    )


def read_space_entry(content: bytes) -> SpaceEntry:
    """Parse an entry, which is a certificate that names no point file and no witnesses."""
    with checking("format"):
        need(len(content) <= MAX_DOCUMENT_BYTES, "the entry is past the limit of 16 MiB")
        fields = parse_document(content, "space-certificate")
        fields.get("points", NULL)
        fields.get("witnesses", EMPTY_LIST)
        return read_claims(fields)


def read_claims(fields: Fields) -> SpaceEntry:
    """Read the keys that a certificate and an entry share. They must be those that the method supports."""
    method = fields.get("method", OneOf(tuple(MAX_SPACE_N)))
    fields.get("n", Between(MIN_LATTICE_N if method == "lattice" else 1, MAX_SPACE_N[method]))
    answer = read_space_answer(fields)
    if method == "heuristic":
        check_heuristic_keys(fields)
    elif method == "lattice":
        check_lattice_keys(fields, answer.space)
    else:
        check_search_keys(fields, answer.space)
    fields.get("convexity", NULL)
    return SpaceEntry(
        answer=answer,
        method=method,
        evidence=read_evidence(fields, "heuristic" if method == "lattice" else method),  # neither searches
        kappa=fields.get("kappa", RATIONAL if method == "pruned" else NULL),
        rivals=fields.get("rivals", ListOf(SpaceWitnessOf(answer.n, answer.space.dimension))),
        undecided=fields.get("undecided", ListOf(PermutationOf(answer.n, answer.space.dimension))),
        coordinate_error=fields.get("coordinate_error", NULL if method == "heuristic" else RATIONAL),
        every_gamma=fields.get("every_gamma", BOOLEAN if method == "lattice" else Exactly(False)),
        neighbourhood=read_neighbourhood(fields, method),
    )


def check_heuristic_keys(fields: Fields) -> None:
    """Refuse a `heuristic` certificate that claims more than its own wce² and its floor."""
    fields.get("status", Exactly("best-known"))
    check_no_classes(fields)
    has_floor = fields.get("floor", NullOr(REFERENCE)) is not None
    has_lower = fields.get("wce2_lower", NullOr(RATIONAL)) is not None
    need(has_lower == has_floor, "wce2_lower and floor should be null together")


def check_lattice_keys(fields: Fields, space: Space) -> None:
    """Refuse a `lattice` certificate outside the space of Lemmas 24 and 25."""
    need(space.dimension == 2 and space.smoothness == 2, "`lattice` needs dimension 2 and smoothness 2")
    fields.get("status", Exactly("proved"))
    check_no_classes(fields)
    fields.get("floor", REFERENCE)
    fields.get("wce2_lower", RATIONAL)


def check_search_keys(fields: Fields, space: Space) -> None:
    """Refuse a `pruned` or `exhaustive` certificate outside the spaces of Lemma 20."""
    need(space.dimension == 3 and space.smoothness == 1, "a search needs dimension 3 and smoothness 1")
    need(space.has_one_weight and space.weights[0] <= CONVEX_GAMMA, "a search needs one gamma in (0, 6]")
    fields.get("status", OneOf(("proved", "undecided")))
    fields.get("wce2_lower", RATIONAL)


def check_no_classes(fields: Fields) -> None:
    """Refuse the keys that only a search has a use for."""
    for key in "witnesses", "rivals", "undecided":
        fields.get(key, EMPTY_LIST)


def read_neighbourhood(fields: Fields, method: str) -> Neighbourhood | None:
    """Read Γ and ρ, which other methods than `lattice` leave out or null."""
    if method == "lattice":
        return Neighbourhood(reach=fields.get("reach", RATIONAL), radius=fields.get("radius", RATIONAL))
    for key in "reach", "radius":
        NULL.read(fields.values.get(key), key)
    return None
