"""One axis of the floor's spline, in Bernstein form and rational arithmetic."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from gmpy2 import mpq

# Bernstein coefficients on a knot interval, in sixths of the four B-spline coefficients that reach it.
_SIXTHS = ((1, 4, 1, 0), (0, 4, 2, 0), (0, 2, 4, 0), (0, 1, 4, 1))


class Control(NamedTuple):
    """One Bernstein coefficient: of the spline, as weights on its coefficients, and of k."""

    indices: tuple[int, ...]
    weights: tuple[mpq, ...]
    kernel: mpq
    at_piece_end: bool


def fold(index: int, n: int) -> int:
    """Return the index in 0 … N of the same coefficient of an even spline with period 2N."""
    index %= 2 * n
    return min(index, 2 * n - index)


def controls(n: int, cuts: Sequence[mpq]) -> Iterator[Control]:
    """Yield the Bernstein coefficients of every piece of [0, 1/2]. Neighbours share their common one."""
    for interval in range(n):
        # Cuts are measured from the end that is a grid point, where the floor has to be tight.
        inner = [1 - cut for cut in reversed(cuts)] if interval % 2 else cuts
        for low, high in pairwise([mpq(0), *inner, mpq(1)]):
            for arguments in ((low, low, low), (low, low, high), (low, high, high)):
                yield _blossom(n, interval, arguments)
    yield _blossom(n, n - 1, (mpq(1), mpq(1), mpq(1)))


def _blossom(n: int, interval: int, arguments: tuple[mpq, mpq, mpq]) -> Control:
    rows = [[mpq(entry, 6) for entry in row] for row in _SIXTHS]
    for t in arguments:
        rows = [[(1 - t) * a + t * b for a, b in zip(*pair, strict=True)] for pair in pairwise(rows)]
    r, s, t = ((interval + argument) / (2 * n) for argument in arguments)
    return Control(
        indices=tuple(fold(interval + offset, n) for offset in (-1, 0, 1, 2)),
        weights=tuple(rows[0]),
        kernel=(r * s + r * t + s * t - r - s - t) / 6 + mpq(1, 12),
        at_piece_end=r == t,
    )
