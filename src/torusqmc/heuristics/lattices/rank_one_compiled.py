"""The error of a rank-1 lattice as a sum of positive terms, which floats keep at any smoothness.

Divided by its peak, the kernel of axis l is the characteristic function of a random integer hₗ. So
1 + wce², over the product of the peaks, is the chance that Σ hₗ·gₗ ≡ 0 mod N. `mass` is the law of that
sum over the axes so far, written twice in a row so that no index wraps. `spectrum[m]` is the chance of
h ≡ m, and also of h ≡ −m, for 0 < m ≤ N/2 and an infinite weight.
"""

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.jit import kernel

TIE = 1e-12  # values closer than this share may differ by rounding alone


@kernel("f8(f8[::1], f8[::1], f8, f8, i8, f8[::1])")
def add_axis(
    mass: Floats, spectrum: Floats, stay: float, move: float, generator: int, result: Floats
) -> float:
    """Leave the law with one more axis in the zeros of `result`. Return what its steps bring to 0."""
    n, half, offset = len(mass) // 2, len(mass) // 4 + 1, 0
    for m in range(1, len(spectrum)):
        offset += generator
        if offset >= n:
            offset -= n
        probability = move * spectrum[m]
        for h in range(half):  # an unsigned index needs no test of its sign, so this vectorises
            result[h] += probability * (mass[np.uint64(h + offset)] + mass[np.uint64(h + n - offset)])
    arrived = result[0]
    for h in range(half):
        value = result[h] + stay * mass[h]
        result[h] = result[n - h] = result[n + h] = result[-h] = value
    return float(arrived)


@kernel("i8(f8[::1], f8[::1], i8, i8[::1])")
def best_generator(mass: Floats, spectrum: Floats, current: int, candidates: Ints) -> int:
    """Return the generator whose steps bring the least to 0. A tie goes to `current`, or to the earlier."""
    n, best, least = len(mass) // 2, current, np.inf
    for place in range(-1, len(candidates)):
        generator = current if place < 0 else candidates[place]
        arrived, offset = 0.0, 0
        for m in range(1, len(spectrum)):
            offset += generator
            if offset >= n:
                offset -= n
            arrived += spectrum[m] * mass[np.uint64(offset)]
            if arrived >= least:
                break
        if arrived < least:
            best, least = generator, arrived * (1 - TIE)
    return best
