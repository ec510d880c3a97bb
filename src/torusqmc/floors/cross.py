"""The hyperbolic cross a·b ≤ width·N, outside which a floor's spline can be K's own."""

from torusqmc.model.symmetry import is_fibonacci

LATTICE_WIDTH = 8  # the narrowest on which the floor still meets a Fibonacci lattice
USUAL_WIDTH = 32  # the whole square up to N = 32


def cross_width(n: int) -> int:
    """Return the width on which the floor of a search is solved."""
    return LATTICE_WIDTH if is_fibonacci(n) else USUAL_WIDTH


def cross_rows(n: int, width: int) -> list[int]:
    """Return the number of indices b on the cross, for each a from 0 to N."""
    return [n + 1] + [min(n, width * n // a) + 1 for a in range(1, n + 1)]


def cross_size(n: int, width: int) -> int:
    """Return the number of its indices a ≤ b, which are the unknowns of the floor's programme."""
    return sum(max(0, length - a) for a, length in enumerate(cross_rows(n, width)))
