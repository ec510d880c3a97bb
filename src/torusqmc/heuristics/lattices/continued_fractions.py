"""A good rank-1 lattice in the plane, of any size up to 2²⁰, and its exact energy."""

from math import gcd
from numbers import Integral

import numpy as np
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.heuristics.arguments import checked_count
from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.model.limits import MAX_LATTICE_SIZE

_LEADERS = 64
_LIMB_BITS = 20
_CHUNK = 8192  # its arrays stay in the processor's cache


def good_lattice(n: int) -> int:
    """Find a rank-1 lattice (i/N, i·g/N mod 1) of low energy in the plane. It is not proved the best.

    Continued fractions rank all generators, and the first 64 or so are compared exactly.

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
    generators = np.arange(1, max(1, n // 2) + 1)
    generators = generators[np.gcd(generators, n) == 1]
    ranked = generators[np.argsort(convergent_sums(generators, n), kind="stable")]
    # A generator and its inverse give one lattice with the axes swapped, so the lesser stands for both.
    inverses = {g: pow(g, -1, n) for g in ranked[: 2 * _LEADERS].tolist()}
    leaders = {max(1, min(g, inverse, n - inverse)) for g, inverse in inverses.items()}
    return min(sorted(leaders), key=lambda g: lattice_energy(n, g))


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
    for start in range(0, n, _CHUNK):
        steps = np.arange(start, min(n, start + _CHUNK), dtype=np.int64)
        across = steps * (int(g) % n)  # under 2⁴⁰
        across -= across // n * n  # NumPy divides by a scalar much faster than it takes a remainder
        x, y = (_limbs(a * (n - a)) for a in (steps, across))
        products += sum(int(x[i] @ y[j]) << (_LIMB_BITS * (i + j)) for i in (0, 1) for j in (0, 1))
    return mpq(36 * products - n**5 + 2 * n**3, 144 * n**3)  # since Σ a(N − a) = (N³ − N)/6


def convergent_sums(generators: Ints, sizes: int | Ints) -> Floats:
    """Return Σ (N/(h₁h₂))² over the dual vectors h that the convergents of each g/N give.

    These are the largest terms of the lattice's energy. A large partial quotient makes a large term.
    """
    sums, live = np.zeros(len(generators)), np.arange(len(generators))
    dividend, remainder = np.broadcast_to(sizes, generators.shape), generators
    earlier, denominator = np.zeros_like(generators), np.ones_like(generators)
    while len(live):
        sums[live] += 1 / np.square(denominator * remainder, dtype=np.float64)  # h₁h₂ ≤ N
        quotient, following = dividend // remainder, dividend % remainder
        going_on = following > 0
        earlier, denominator = denominator[going_on], (earlier + quotient * denominator)[going_on]
        live, dividend, remainder = live[going_on], remainder[going_on], following[going_on]
    return sums * np.square(sizes, dtype=np.float64)


def _limbs(values: Ints) -> tuple[Ints, Ints]:
    return values & (2**_LIMB_BITS - 1), values >> _LIMB_BITS
