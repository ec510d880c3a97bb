"""The number of classes, by Burnside's lemma (docs/theory/counting.md)."""

from collections import Counter
from math import comb, factorial, gcd, prod

from torusqmc.errors import TorusError

MAX_SIZE = 1024  # the count then has 2,633 digits, and Python prints up to 4,300

CycleType = tuple[tuple[int, int], ...]  # (length, number of cycles of that length)


def count_classes(n: int) -> int:
    """Count the classes of permutations of N under the 8N² torus symmetries, by Burnside's lemma.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 1024.

    Returns
    -------
    int
        The exact number of classes.

    Raises
    ------
    TorusError
        If `n` is out of range.

    Examples
    --------
    >>> [count_classes(n) for n in range(1, 9)]
    [1, 1, 1, 2, 4, 10, 28, 127]
    """
    if not 1 <= n <= MAX_SIZE:
        raise TorusError(f"classes are counted for N from 1 to {MAX_SIZE}, not {n}")
    types = _dihedral_cycle_types(n)
    axes_kept = sum(maps**2 * _commuting(cycle_type) for cycle_type, maps in types.items())
    axes_swapped = 2 * n * sum(maps * _square_roots(cycle_type) for cycle_type, maps in types.items())
    return (axes_kept + axes_swapped) // (8 * n * n)


def _dihedral_cycle_types(n: int) -> Counter[CycleType]:
    """Count the 2N maps i ↦ c ± i mod N by cycle type."""
    types: Counter[CycleType] = Counter()
    for c in range(n):
        types[((n // gcd(n, c), gcd(n, c)),)] += 1
        fixed = sum((c - i) % n == i for i in range(n))
        types[tuple(cycles for cycles in ((1, fixed), (2, (n - fixed) // 2)) if cycles[1])] += 1
    return types


def _commuting(cycle_type: CycleType) -> int:
    """Count the permutations that commute with one of this type."""
    return prod(length**cycles * factorial(cycles) for length, cycles in cycle_type)


def _square_roots(cycle_type: CycleType) -> int:
    """Count the square roots: cycles of one length merge in pairs, and odd ones may also stay single."""
    return prod(
        sum(
            comb(cycles, 2 * pairs) * prod(range(1, 2 * pairs, 2)) * length**pairs
            for pairs in range(cycles // 2 + 1)
            if length % 2 or 2 * pairs == cycles
        )
        for length, cycles in cycle_type
    )
