"""The checks of a search's arguments. Compiled code checks no index, so these come first."""

from collections.abc import Iterable, Sequence
from numbers import Integral, Rational, Real

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE

MAX_EFFORT = 10_000


def checked_count(name: str, count: int, limit: int) -> int:
    """Return a count as one of Python's integers, or refuse it."""
    if not isinstance(count, Integral) or not 1 <= count <= limit:
        raise TorusError(f"{name} must be an integer between 1 and {limit}, not {count!r}")
    return int(count)


def check_seed_and_effort(seed: int, effort: float) -> None:
    if not isinstance(seed, Integral):
        raise TorusError(f"seed must be an integer, not {seed!r}")
    if not isinstance(effort, Real) or not 0 <= effort <= MAX_EFFORT:
        raise TorusError(f"effort must be between 0 and {MAX_EFFORT}, not {effort!r}")


def checked_gamma(gamma: mpq) -> mpq:
    if not isinstance(gamma, Rational) or gamma <= 0:
        raise TorusError(f"gamma must be a positive fraction, not {gamma!r}")
    return mpq(int(gamma.numerator), int(gamma.denominator))


def checked_classes(classes: Iterable[Sequence[int]]) -> list[list[int]]:
    """Return one or more permutations of one size."""
    members = [list(member) for member in classes]
    if not members:
        raise TorusError("there is no class to choose from")
    n = checked_count("N", len(members[0]), MAX_BEST_KNOWN_SIZE)
    for member in members:
        if not all(isinstance(rank, Integral) for rank in member) or sorted(member) != list(range(n)):
            raise TorusError(f"each class must be a permutation of 0 … {n - 1}")
    return members
