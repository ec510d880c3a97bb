"""What is claimed for one N in a space other than the plane. A certificate and the library claim the same."""

from dataclasses import dataclass
from fractions import Fraction

from .limits import MAX_SPACE_N
from .refusal import need
from .shapes import INTEGER, RATIONAL, Between, Fields, Integers, NullOr, OneOf
from .space import Space, read_space
from .witness import SpaceWitness, SpaceWitnessOf, generators_of


@dataclass(frozen=True)
class SpaceAnswer:
    """The space, and the keys of these names."""

    n: int
    space: Space
    status: str
    candidate: SpaceWitness
    lattice_generator: tuple[int, ...] | None  # if d = 2, only that of the second axis
    wce2_lower: Fraction | None
    wce2_upper: Fraction


def read_space_answer(fields: Fields) -> SpaceAnswer:
    """`format`, and `witness` for the candidate."""
    space = read_space(fields)
    n = fields.get("n", Between(1, MAX_SPACE_N["heuristic"]))
    return SpaceAnswer(
        n=n,
        space=space,
        status=fields.get("status", OneOf(("proved", "undecided", "best-known"))),
        candidate=fields.get("candidate", SpaceWitnessOf(n, space.dimension)),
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


def check_generators(answer: SpaceAnswer) -> None:
    """`enclosure`, part 4: `lattice_generator` is the candidate's, and null only if that is no lattice."""
    generators = generators_of(answer.candidate)
    if generators is not None and answer.space.dimension == 2:
        generators = generators[1:]
    need(answer.lattice_generator == generators, "lattice_generator is wrong", "enclosure")
