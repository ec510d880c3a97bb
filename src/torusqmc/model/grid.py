"""The grid energy L(σ) and its integer form, the grid sum S(σ) (docs/theory/lemmas.md, Lemma 2)."""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import Permutation, lattice, lattice_generators


def grid_kernel(n: int) -> NDArray[np.int64]:
    """Return q(a) = 6a² − 6aN + N² − 1 for a = 0 … N−1."""
    if not 1 <= n <= MAX_BEST_KNOWN_SIZE:
        raise TorusError(f"N must be between 1 and {MAX_BEST_KNOWN_SIZE}, not {n}")
    a = np.arange(n, dtype=np.int64)
    return 6 * a * a - 6 * a * n + n * n - 1


def differences(ranks: Sequence[int] | NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the matrix of rank differences mod N."""
    column = np.asarray(ranks, dtype=np.int64)
    return (column[:, None] - column) % len(column)


def on_the_grid(n: int, value: Callable[[int, int], int]) -> NDArray[np.int64]:
    """Tabulate a function that is even and symmetric in two differences mod N. No pair has one that is 0."""
    half = np.zeros((n // 2 + 1,) * 2, np.int64)
    for a, b in combinations_with_replacement(range(1, len(half)), 2):
        half[a, b] = half[b, a] = value(a, b)
    folded = np.minimum(np.arange(n), n - np.arange(n))
    return half[np.ix_(folded, folded)]


def grid_sum(permutation: Sequence[int]) -> int:
    """Return S(σ) = Σ q(i−j) q(σᵢ−σⱼ) over all ordered pairs."""
    q = grid_kernel(len(permutation))
    return int((q[differences(range(len(q)))] * q[differences(permutation)]).sum())


def energy_of_sum(n: int, total: int) -> mpq:
    """Return the grid energy of a permutation whose grid sum is `total`."""
    return mpq(total + n * n, 144 * n**4)


def sum_of_energy(n: int, energy: mpq) -> mpq:
    """Invert `energy_of_sum`."""
    return 144 * n**4 * energy - n * n


def grid_energy(permutation: Sequence[int]) -> mpq:
    """Return L(σ), the energy of the grid set (i/N, σ(i)/N) at every γ."""
    return energy_of_sum(len(permutation), grid_sum(permutation))


def best_lattice(n: int) -> Permutation:
    """Return the rank-1 lattice of least grid energy, and of least generator among equals."""
    q = grid_kernel(n)
    return lattice(n, min(lattice_generators(n), key=lambda g: int(q @ q[np.arange(n) * g % n])))


def squared_error(n: int, gamma: mpq, energy: mpq, dimension: int = 2) -> mpq:
    """Return wce² of N points from their energy: N²·wce² = γ²·E + dγ/12."""
    return (gamma * gamma * energy + dimension * gamma / 12) / (n * n)
