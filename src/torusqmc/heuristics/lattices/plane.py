"""A good rank-1 lattice in the plane, of any size up to 2²⁰, and its exact energy."""

from math import gcd
from numbers import Integral

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.lattice import CHUNK, multiples
from torusqmc.errors import TorusError
from torusqmc.heuristics.arguments import checked_count
from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.lattices.components import leading_generators
from torusqmc.model.limits import MAX_LATTICE_SIZE

_LIMB_BITS = 20


def good_lattice(n: int) -> int:
    """Find a rank-1 lattice (i/N, i·g/N mod 1) of low energy in the plane. It is not proved the best.

    One Fourier transform ranks all generators, and those that floats cannot tell apart are compared exactly.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 2²⁰.

    Returns
    -------
    int
        The generator g, which is at most N/2, or 1 for N = 1.

    Raises
    ------
    TorusError
        If `n` is not an integer in that range.

    Examples
    --------
    >>> good_lattice(987)
    377
    """
    n = checked_count("N", n, MAX_LATTICE_SIZE)
    return min(leading_generators(n), key=lambda g: lattice_energy(n, g))


def lattice_energy(n: int, g: int) -> mpq:
    """Return the energy of the lattice (i/N, i·g/N), which is the same at every γ.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 2²⁰.
    g : int
        The generator, coprime to N.

    Returns
    -------
    mpq
        The exact energy E, for which N²·wce² = γ²E + γ/6.

    Raises
    ------
    TorusError
        If an argument is not as described.

    Examples
    --------
    >>> lattice_energy(5, 2)
    mpq(581,18000)
    """
    n = checked_count("N", n, MAX_LATTICE_SIZE)
    if not isinstance(g, Integral) or gcd(g, n) != 1:
        raise TorusError(f"the generator must be an integer coprime to N = {n}, not {g!r}")
    # 12N²·k(a/N) = N² − 6a(N − a). Each a(N − a) ≤ 2³⁸ has two limbs under 2²⁰, so a sum is under 2⁶⁰.
    products = 0
    for start in range(0, n, CHUNK):
        steps = np.arange(start, min(n, start + CHUNK), dtype=np.int64)
        across = multiples(steps, int(g) % n, n)
        x, y = (_limbs(a * (n - a)) for a in (steps, across))
        products += sum(int(x[i] @ y[j]) << (_LIMB_BITS * (i + j)) for i in (0, 1) for j in (0, 1))
    return mpq(36 * products - n**5 + 2 * n**3, 144 * n**3)  # since Σ a(N − a) = (N³ − N)/6


def _limbs(values: Ints) -> tuple[Ints, Ints]:
    return values & (2**_LIMB_BITS - 1), values >> _LIMB_BITS
