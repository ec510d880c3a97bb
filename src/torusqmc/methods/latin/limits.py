"""The sizes that the search takes, and the bands that it cuts them into."""

from collections.abc import Sequence
from itertools import pairwise
from math import prod

from torusqmc.errors import TorusError

MAX_SIZE = 62  # a set is one 64-bit integer
_MOST_VIEWS = 2**30
_WIDEST_EDGE = 23


def usual_cuts(n: int) -> list[int]:
    """Wide bands at the edges are cheap, since nothing lies beyond them."""
    edge = min(_WIDEST_EDGE, n * 7 // 16)
    return sorted({0, edge, n - edge, n})


def band_shapes(cuts: Sequence[int]) -> list[tuple[int, int, int]]:
    """Return for each band how many counts under it, counts above it and sets within it a view can have."""
    n = max(cuts, default=0)
    if not 1 <= n <= MAX_SIZE or list(cuts) != sorted({0, *(n - cut for cut in cuts if cut >= 0)}):
        raise TorusError(f"the cuts must be symmetric, from 0 to an N of up to {MAX_SIZE}, not {cuts}")
    shapes = [(start + 1, n - end + 1, 1 << end - start) for start, end in pairwise(cuts)]
    if sum(map(prod, shapes)) > _MOST_VIEWS:
        raise TorusError(f"the bands between the cuts {cuts} have over {_MOST_VIEWS:,} views")
    return shapes


def megabytes_for(cuts: Sequence[int], widest_layer: float = 0) -> int:
    """Return the memory of a job that holds the values of the bands, and two layers."""
    return 150 + int(4 * sum(map(prod, band_shapes(cuts))) + 24 * widest_layer) // 10**6
