"""Algorithm 1 of Hinrichs and Oettershagen: alternating minimisation, for many cells at once.

The unknowns are displacements from the grid set, with point 0 pinned. That keeps the relative
accuracy the same for every γ, although the displacements shrink with it.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.model.symmetry import inverse
from torusqmc.model.witness import Witness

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


def minimize_cells(
    permutations: Iterable[Sequence[int]], gamma: mpq, delta: float = 0, dimension: int = 2
) -> Iterator[Minimum]:
    """Minimise the paper's F_γ − δ·Σ(xᵢ + yᵢ) in each closed cell. Each permutation starts with 0."""
    remaining = iter(permutations)
    for first in remaining:
        n = len(first) // (dimension - 1)
        batch = np.array([first, *islice(remaining, _BATCH_ENTRIES // n**2)], dtype=np.int64)
        ranks = np.stack([np.broadcast_to(np.arange(n), (len(batch), n)), *np.hsplit(batch, dimension - 1)])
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
        for axis in range(len(ranks)):
            kernel = _other_kernels(saw, moves, gamma, axis)
            pull = delta - gamma * np.einsum("cij,cij->ci", kernel, saw[axis])
            hessian = _laplacian(1 + gamma * kernel)
            moves[axis, :, 1:] = np.linalg.solve(hessian[:, 1:, 1:], pull[:, 1:, None])[..., 0]
        if np.abs(moves - before).max() <= _TOLERANCE * gamma:
            break
    return moves


def hessian(permutation: Sequence[int], moves: Floats, gamma: float) -> Floats:
    """Return the Hessian of F_γ in x₁ … x_{N−1}, y₁ … y_{N−1}, and in three dimensions z₁ … z_{N−1}."""
    axes, n = range(len(moves)), moves.shape[1]
    saw = _sawtooth(np.array([*range(n), *permutation]).reshape(-1, n))
    slopes = _slopes(saw, moves)

    def block(one: int, other: int) -> Floats:
        rest = 1 + gamma * _other_kernels(saw, moves, gamma, one, other)
        return _laplacian(rest if one == other else gamma * slopes[one] * slopes[other] * rest)[1:, 1:]

    return np.block([[block(one, other) for other in axes] for one in axes])


def _other_kernels(saw: Floats, moves: Floats, gamma: float, *left_out: int) -> Floats:
    """Return (Π (1 + γk) − 1)/γ over all other axes, which in the plane is the other axis's k."""
    kernels = [_kernel(_slopes(saw[axis], moves[axis])) for axis in range(len(saw)) if axis not in left_out]
    return reduce(lambda a, b: a + b + gamma * a * b, kernels) if kernels else np.zeros(saw.shape[1:])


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
        for axis in range(len(ranks)):
            weights = 1 + gamma * _other_kernels(saw, moves, gamma, axis)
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
    saw = _sawtooth(ranks)
    slopes = _slopes(saw, moves)
    kernels = _kernel(slopes)
    centred = moves - moves.mean(axis=-1, keepdims=True)
    # The constants mend the diagonal.
    pairs = sum((one * other).sum(axis=(1, 2)) + n / 192 for one, other in combinations(kernels, 2))
    energy = n * (centred**2).sum(axis=(0, 2)) / gamma + pairs
    if len(ranks) == 3:
        energy += gamma * (kernels.prod(axis=0).sum(axis=(1, 2)) + n / 1536)
    others = np.array([_other_kernels(saw, moves, gamma, axis) for axis in range(len(ranks))])
    gradient = 2 * n * centred / gamma + 2 * (slopes * others).sum(axis=-1)
    multipliers = _by_rank(ranks, gradient)[..., :0:-1].cumsum(axis=-1)
    loss = (gradient * (ranks / n + moves)).sum(axis=-1) - multipliers.min(axis=-1, initial=0)
    return energy, energy - loss.sum(axis=0)


def _rounded(ranks: Ranks, moves: Floats, gamma: mpq) -> Iterator[Minimum]:
    n = ranks.shape[-1]
    denominator = witness_denominator(n, gamma)
    spacing = denominator // n
    steps = np.rint(moves * float(denominator)).astype(np.int64).swapaxes(0, 1).tolist()
    energies, bounds = _estimates(ranks, moves, float(gamma))
    for cell, own_ranks in enumerate(ranks.swapaxes(0, 1).tolist()):
        axes = []
        for along, own_steps in zip(own_ranks, steps[cell], strict=True):
            axis, highest = [rank * spacing + step for rank, step in zip(along, own_steps, strict=True)], 0
            for i in inverse(along):  # rounding may have pushed a point through the wall that it was on
                axis[i] = highest = min(max(highest, axis[i]), denominator)
            axes.append(axis)
        yield Minimum(Witness(tuple(chain(*own_ranks[1:])), denominator, *axes), energies[cell], bounds[cell])
