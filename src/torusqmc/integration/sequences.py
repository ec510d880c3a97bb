"""The default space of `integrate`, and the embedded lattice sequences that ship for it.

`python -m torusqmc.integration.sequences` makes them again, in about a minute.
"""

from fractions import Fraction
from functools import cache
from pathlib import Path

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.files import read_document, write_document
from torusqmc.heuristics.lattices.components import search_lattice
from torusqmc.model.limits import MAX_LATTICE_DIMENSION, MAX_LATTICE_SIZE
from torusqmc.model.space import Space

PATH = Path(__file__).with_name("sequences.json")
DEFAULT_SMOOTHNESS = 2  # that of a smooth function once it is folded
# The dimensions that have a sequence of their own, and its starts. Others take the start of the next.
STARTS = {2: 1, 3: 16, 4: 16, 5: 16, 6: 12, 8: 12, 12: 6, 16: 4, 32: 2, MAX_LATTICE_DIMENSION: 2}
# At each smoothness these weigh the first frequency about alike, and sets ship for the first two.
_WEIGHTS = {1: Fraction(3, 2), 2: Fraction(100), 3: Fraction(4000)}


def default_space(dimension: int, smoothness: int = DEFAULT_SMOOTHNESS) -> Space:
    """Return equal weights, as any coordinate may matter, and too small for high orders to drown low ones.

    >>> [int(default_space(dimension).gamma) for dimension in (2, 4, 8, 20, 100)]
    [100, 100, 25, 4, 2]
    """
    share = min(Fraction(1), max(Fraction(16, dimension**2), Fraction(1, 50)))
    return Space.of(_WEIGHTS[smoothness] * share, dimension, smoothness)


def shipped_sequence(dimension: int) -> Lattice:
    """Return the lattice of 2²⁰ points whose generators serve every power of two in the default space."""
    generators = next(each for each in _shipped() if len(each) >= dimension)
    return Lattice(MAX_LATTICE_SIZE, tuple(generators[:dimension]))


def make_sequence(dimension: int) -> Lattice:
    """Search for one of the sequences that ship."""
    return search_lattice(MAX_LATTICE_SIZE, default_space(dimension), starts=STARTS[dimension], embedded=True)


@cache
def _shipped() -> list[list[int]]:
    return list(read_document(PATH, "lattice-sequences", n=MAX_LATTICE_SIZE)["generators"])


if __name__ == "__main__":
    made = [make_sequence(dimension).generators for dimension in STARTS]
    write_document(PATH, "lattice-sequences", {"n": MAX_LATTICE_SIZE, "generators": made})
