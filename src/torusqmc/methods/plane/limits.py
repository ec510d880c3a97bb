"""The sizes whose floor or search serves another range of γ than (0, 6]."""

from torusqmc.model.limits import LARGEST_WITH_FULL_RANGE
from torusqmc.model.symmetry import is_fibonacci

ONE_FLOOR_REACH = 18  # 1/ν of a floor that serves γ > 6 too


def has_one_floor(n: int) -> bool:
    """Tell whether the floor still meets the lattice at that ν."""
    return is_fibonacci(n) and n >= 13


def pays_for_its_range(n: int) -> bool:
    """Tell whether a search for all γ ≤ 6 is too dear to make unasked."""
    return n > LARGEST_WITH_FULL_RANGE and not is_fibonacci(n)
