"""The cost of a set of levels and of a design (Lemma 28), in Python's integers. A set has a bit a level."""

from collections.abc import Sequence
from itertools import accumulate

from torusqmc.model.symmetry import Permutation, inverse


def set_cost(n: int, levels: int) -> int:
    """Return g."""
    size = levels.bit_count()
    return sum(error**2 for error in accumulate(n * (levels >> level & 1) - size for level in range(n)))


def design_cost(permutation: Sequence[int]) -> int:
    """Return F."""
    return sum(
        set_cost(len(permutation), levels) for levels in accumulate(1 << level for level in permutation)
    )


def least_member(permutation: Sequence[int]) -> Permutation:
    """Return the name of a design's class.

    >>> least_member([2, 0, 1])
    (0, 2, 1)
    """
    last = len(permutation) - 1
    turned = [each[::way] for each in (tuple(permutation), inverse(permutation)) for way in (1, -1)]
    return min(*turned, *(tuple(last - level for level in each) for each in turned))
