"""Algorithm 1 of Hinrichs and Oettershagen: alternating minimisation, for many cells at once.

The unknowns are displacements from the grid set, with point 0 pinned. That keeps the relative
accuracy the same for every γ, although the displacements shrink with it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.exact.witness import Witness
from torusqmc.symmetry import inverse

Floats = NDArray[np.float64]
Ranks = NDArray[np.int64]

_TOLERANCE = 1e-13
_MAX_SWEEPS = 100
_BATCH_ENTRIES = 2**15  # a batch's matrices should stay in the processor's cache


class Minimum(NamedTuple):
    """A witness near the cell's minimum, with float estimates of its energy and its bound."""

    witness: Witness
    energy: float
    bound: float


def witness_denominator(n: int, gamma: mpq, bits: int = 42) -> int:
    """Return a multiple of N, so that the grid set is a witness, with more bits for a small γ."""
    return n << (bits + int(gamma.denominator // gamma.numerator).bit_length())


def minimize_cells(permutations: Iterable[Sequence[int]], gamma: mpq, delta: float = 0) -> Iterator[Minimum]:
    """Minimise the paper's F_γ − δ·Σ(xᵢ + yᵢ) in each closed cell. Each permutation starts with 0."""
    remaining = iter(permutations)
    for first in remaining:
        batch = np.array([first, *islice(remaining, _BATCH_ENTRIES // len(first) ** 2)], dtype=np.int64)
        ranks = np.stack([np.broadcast_to(np.arange(len(first)), batch.shape), batch])
        moves = stationary_points(ranks, float(gamma), delta)
        for cell in np.flatnonzero((_gaps(ranks, moves) < 0).any(axis=(0, 2))):
            moves[:, cell] = _minimize_with_walls(ranks[:, cell], float(gamma), delta)
        yield from _rounded(ranks, moves, gamma)


def stationary_points(ranks: Ranks, gamma: float, delta: float = 0) -> Floats:
    """Return where the gradient of each cell's polynomial is δ, which may be outside the cell.

    `ranks` and the displacements returned have the shape (axis, cell, point).
    """
    saw, moves = _sawtooth(ranks), np.zeros(ranks.shape)
    for _ in range(_MAX_SWEEPS):
        before = moves.copy()
        for axis in (0, 1):
            kernel = _kernel(_slopes(saw[1 - axis], moves[1 - axis]))
            pull = delta - gamma * np.einsum("cij,cij->ci", kernel, saw[axis])
            hessian = _laplacian(1 + gamma * kernel)
            moves[axis, :, 1:] = np.linalg.solve(hessian[:, 1:, 1:], pull[:, 1:, None])[..., 0]
        if np.abs(moves - before).max() <= _TOLERANCE * gamma:
            break
    return moves


def hessian(permutation: Sequence[int], moves: Floats, gamma: float) -> Floats:
    """Return the Hessian of F_γ in x₁ … x_{N−1}, y₁ … y_{N−1}."""
    slopes = _slopes(_sawtooth(np.array([range(len(permutation)), permutation])), moves)
    along_y, along_x = _laplacian(1 + gamma * _kernel(slopes))[:, 1:, 1:]
    across = _laplacian(gamma * slopes[0] * slopes[1])[1:, 1:]
    return np.block([[along_x, across], [across, along_y]])


def _sawtooth(ranks: Ranks) -> Floats:
    """Return k′ at the differences of the grid set, and 0 on the diagonal."""
    difference = ranks[..., :, None] - ranks[..., None, :]
    return difference / ranks.shape[-1] - np.sign(difference) / 2


def _slopes(saw: Floats, moves: Floats) -> Floats:
    return saw + (moves[..., :, None] - moves[..., None, :])


def _kernel(slopes: Floats) -> Floats:
    """Return k from k′. The diagonal comes out as −1/24, where k(0) = 1/12."""
    return slopes * slopes / 2 - 1 / 24


def _laplacian(weights: Floats) -> Floats:
    matrix, diagonal = -weights, np.arange(weights.shape[-1])
    matrix[..., diagonal, diagonal] += weights.sum(axis=-1)
    return matrix


def _by_rank(ranks: Ranks, values: Floats) -> Floats:
    return np.take_along_axis(values, np.argsort(ranks), axis=-1)


def _gaps(ranks: Ranks, moves: Floats) -> Floats:
    return np.diff(_by_rank(ranks, moves), append=0) + 1 / ranks.shape[-1]


def _minimize_with_walls(ranks: Ranks, gamma: float, delta: float) -> Floats:
    """Alternate between the axes, each a quadratic programme over the simplex of its N gaps."""
    from scipy.optimize import nnls  # slow to import, and few shards meet a wall

    n = ranks.shape[-1]
    saw, moves = _sawtooth(ranks), np.zeros(ranks.shape)
    for _ in range(_MAX_SWEEPS):
        before = moves.copy()
        for axis in (0, 1):
            weights = 1 + gamma * _kernel(_slopes(saw[1 - axis], moves[1 - axis]))
            below = (np.arange(n) < ranks[axis][:, None]).astype(float)  # coordinates = below @ gaps
            linear = (
                (-weights * np.sign(ranks[axis][:, None] - ranks[axis])).sum(axis=1) / 2 - delta
            ) @ below
            # The gaps sum to 1, which turns the linear term and any constant into quadratic ones.
            form = below.T @ _laplacian(weights) @ below + np.add.outer(linear, linear) + 2 * n * n
            root = np.linalg.cholesky(form)
            gaps = nnls(root.T, np.linalg.solve(root, np.ones(n)))[0]
            moves[axis] = below @ gaps / gaps.sum() - ranks[axis] / n
        if np.abs(moves - before).max() <= 10 * _TOLERANCE:
            break
    return moves


def _estimates(ranks: Ranks, moves: Floats, gamma: float) -> tuple[Floats, Floats]:
    """Return in floats what `exact.cell.evaluate` returns exactly."""
    n = ranks.shape[-1]
    slopes = _slopes(_sawtooth(ranks), moves)
    kernels = _kernel(slopes)
    centred = moves - moves.mean(axis=-1, keepdims=True)
    energy = n * (centred**2).sum(axis=(0, 2)) / gamma + (kernels[0] * kernels[1]).sum(axis=(1, 2)) + n / 192
    gradient = 2 * n * centred / gamma + 2 * (slopes * kernels[::-1]).sum(axis=-1)
    multipliers = _by_rank(ranks, gradient)[..., :0:-1].cumsum(axis=-1)
    loss = (gradient * (ranks / n + moves)).sum(axis=-1) - multipliers.min(axis=-1, initial=0)
    return energy, energy - loss.sum(axis=0)


def _rounded(ranks: Ranks, moves: Floats, gamma: mpq) -> Iterator[Minimum]:
    n = ranks.shape[-1]
    denominator = witness_denominator(n, gamma)
    spacing = denominator // n
    steps = np.rint(moves * float(denominator)).astype(np.int64).tolist()
    energies, bounds = _estimates(ranks, moves, float(gamma))
    for cell, permutation in enumerate(ranks[1].tolist()):
        x = [i * spacing + step for i, step in enumerate(steps[0][cell])]
        y = [rank * spacing + step for rank, step in zip(permutation, steps[1][cell], strict=True)]
        for axis, order in ((x, range(n)), (y, inverse(permutation))):
            highest = 0
            for i in order:  # rounding may have pushed a point through the wall that it was on
                axis[i] = highest = min(max(highest, axis[i]), denominator)
        yield Minimum(Witness(tuple(permutation), denominator, x, y), energies[cell], bounds[cell])
