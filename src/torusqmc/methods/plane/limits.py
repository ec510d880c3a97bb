"""The sizes whose floor for γ ≤ 6 serves larger γ too."""

from torusqmc.model.symmetry import is_fibonacci

ONE_FLOOR_REACH = 18  # 1/ν of such a floor


def has_one_floor(n: int) -> bool:
    """Tell whether the floor still meets the lattice at that ν."""
    return is_fibonacci(n) and n >= 13
