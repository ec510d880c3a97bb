"""Descent to a local minimum of the plane's energy, at any γ and in N² a step.

A set is held as ranks and moves, both of the shape (axis, point): a coordinate is rank/N + move. The energy
is then μ·spread + E₂ (Lemma 1), which loses no digits however small γ is.

A step goes down the gradient of the cell's polynomial, by the length of Barzilai and Borwein, and is
projected back into the cell. Two points that meet on a wall change ranks. If the energy rises on both
sides they stay together, which is how a minimum on a kink, past γ = 24, is met exactly.
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import ArrayLike

from torusqmc.heuristics.arrays import Floats, Ints, Ranks
from torusqmc.heuristics.polish.projected_compiled import cross_walls, energy_and_gradient, project
from torusqmc.heuristics.random_numbers import draw

ROUGH, FINE = 1e-10, 1e-25  # tolerances, to rank sets and to finish one
_NOISE = 1e-14  # a rise of the energy that rounding alone explains
_MAX_STEPS = {ROUGH: 60, FINE: 300}


class Placed(NamedTuple):
    """A set in the closed cell of its ranks."""

    ranks: Ranks
    moves: Floats

    @classmethod
    def on_grid(cls, permutation: ArrayLike) -> "Placed":
        in_y = np.asarray(permutation)
        return cls(np.array([np.arange(len(in_y)), in_y], dtype=np.int32), np.zeros((2, len(in_y))))

    @classmethod
    def at(cls, coordinates: Floats) -> "Placed":
        wrapped = coordinates % 1
        ranks = wrapped.argsort(kind="stable").argsort().astype(np.int32)
        return cls(ranks, wrapped - ranks / ranks.shape[1])

    def coordinates(self) -> Floats:
        """Return the coordinates, which may be a little outside [0, 1)."""
        return self.ranks / self.ranks.shape[1] + self.moves

    def permutation(self) -> Ranks:
        """Return the ranks in y by rising x, as a new array."""
        return self.ranks[1, self.ranks[0].argsort()]

    def shaken(self, spacings: float, random: Ints) -> "Placed":
        """Move each coordinate at random, by at most `spacings`/N."""
        noise = draw(self.moves.size, random).reshape(self.moves.shape) / 2**29 - 1
        return self.at(self.coordinates() + noise * (spacings / self.ranks.shape[1]))


class Polished(NamedTuple):
    """Where a descent ended, and how many steps it took."""

    energy: float
    placed: Placed
    steps: int

    def ranks(self) -> Ranks:
        """Return the permutation of its cell, as a new array."""
        return self.placed.permutation()


def float_mu(gamma: mpq) -> float:
    """Return μ = 1/γ, held to the range in which it still breaks ties between floats and cannot overflow."""
    return float(1 / min(max(gamma, mpq(1, 10**30)), mpq(10**9)))


def polish(start: Placed, mu: float, tolerance: float = ROUGH) -> Polished:
    """Descend until a step promises to gain less than `tolerance`, which is `ROUGH` or `FINE`."""
    ranks, moves = start.ranks.copy(), start.moves.copy()
    n, orders = ranks.shape[1], ranks.argsort().astype(np.int32)
    gradient, next_gradient, spare = np.empty((3, 2, n))
    energy = energy_and_gradient(ranks, moves, mu, gradient, spare)
    usual = length = 1 / (n * (mu + 0.01))
    steps = 1
    while steps < _MAX_STEPS[tolerance]:
        trial = moves - length * gradient
        inside = project(orders[0], trial[0], spare) and project(orders[1], trial[1], spare)
        shift = trial - moves
        squares = float((shift * shift).sum())
        if squares * usual <= tolerance * length * length:
            break
        steps += 1
        lower = energy_and_gradient(ranks, trial, mu, next_gradient, spare)
        if not inside or lower > energy + _NOISE:
            length /= 3
            continue
        curvature = float((shift * (next_gradient - gradient)).sum())
        length = squares / max(curvature, squares / (8 * usual))
        energy, moves, gradient, next_gradient = lower, trial, next_gradient, gradient
        for axis in (0, 1):
            cross_walls(ranks, orders, moves, axis, mu, gradient)
    return Polished(energy, Placed(ranks, moves), steps)
