"""The `format` check on what is claimed for one N in one space, by a certificate or by the library."""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ..refusal import need
from .keys import Family, Keys
from .shapes import (
    EMPTY_LIST,
    INTEGER,
    RATIONAL,
    Fields,
    Integers,
    ListOf,
    NullOr,
    OneOf,
    Permutation,
    PermutationOf,
    check_no_optima,
)
from .space import Space
from .witness import Witness, WitnessOf


@dataclass(frozen=True)
class Answer:
    """The space, and the keys of these names. From `kappa` on, only some answers have them."""

    n: int
    space: Space
    status: str
    candidate: Witness
    lattice_generator: tuple[int, ...] | None  # if d = 2, only that of the second axis
    wce2_lower: Fraction | None
    wce2_upper: Fraction
    kappa: Fraction | None = None
    rivals: tuple[Witness, ...] = ()
    undecided: tuple[Permutation, ...] = ()
    convexity: Fraction | None = None
    every_gamma: bool = False
    optima: tuple[Permutation, ...] = ()


def read_answer(fields: Fields, n: int, family: Family) -> Answer:
    """Read the keys that every answer has."""
    space = family.read_space(fields)
    return Answer(
        n=n,
        space=space,
        status=fields.get("status", OneOf(("proved", "undecided", "best-known"))),
        candidate=fields.get("candidate", family.candidate(n, space)),
        lattice_generator=read_generators(fields, space.dimension),
        wce2_lower=fields.get("wce2_lower", NullOr(RATIONAL)),
        wce2_upper=fields.get("wce2_upper", RATIONAL),
    )


def read_generators(fields: Fields, dimension: int) -> tuple[int, ...] | None:
    """Read `lattice_generator`: null, or one integer if d = 2, and otherwise d of them."""
    if dimension != 2:
        return fields.get("lattice_generator", NullOr(Integers(dimension)))
    generator = fields.get("lattice_generator", NullOr(INTEGER))
    return None if generator is None else (generator,)


def read_whole_answer(fields: Fields, n: int, keys: Keys, *, has_floor: bool) -> Answer:
    """Read an answer with all its keys, which must be those that its method can support."""
    answer = read_answer(fields, n, keys.family)
    keys.check_space(answer.space)
    fields.get("status", keys.status)
    if answer.status == "best-known":
        has_lower = answer.wce2_lower is not None
        need(has_lower == has_floor, "wce2_lower and floor should be null together", "format")
    else:
        fields.get("wce2_lower", RATIONAL)
    if not keys.bounds_cells:
        fields.get("rivals", EMPTY_LIST)
        fields.get("undecided", EMPTY_LIST)
    dimension = answer.space.dimension
    return replace(
        answer,
        kappa=fields.get("kappa", keys.kappa),
        rivals=fields.get("rivals", ListOf(WitnessOf(n, dimension))),
        undecided=fields.get("undecided", ListOf(PermutationOf(n, dimension))),
        convexity=fields.get("convexity", keys.convexity),
        every_gamma=fields.get("every_gamma", keys.every_gamma),
        optima=read_optima(fields, n, keys),
    )


def read_optima(fields: Fields, n: int, keys: Keys) -> tuple[Permutation, ...]:
    """Read `optima`, which increase. A method that lists none must not have the key."""
    if keys.optimum is None:
        check_no_optima(fields)
        return ()
    optima = fields.get("optima", ListOf(keys.optimum(n)))
    need(optima, "optima lists no class", "format")
    for first, second in pairwise(optima):
        need(first < second, "the optima do not increase", "format")
    return optima
