"""The linear programme of a floor in two dimensions (docs/theory/lemmas.md, "Finding the spline").

Its unknowns are the slack D = G − P at the indices a ≤ b of a cross. Its constraints are those of Lemma 4.
"""

from collections.abc import Sequence

import gmpy2
import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy.fft import dctn

from torusqmc.floors.ceiling import axis_spline
from torusqmc.floors.propose.interior_point import Floats, Point
from torusqmc.floors.spectrum import multiplicities
from torusqmc.floors.spline import controls

Indices = NDArray[np.intp]
# By smoothness r, for the start: the size of D times N^(2r − 1), and the duality gap times N^(2r − 2).
_START = {1: (0.1, 3), 2: (1e-4, 0.3)}


class CrossProgramme:
    """The spectral constraints come first, and then Bernstein's."""

    def __init__(self, cross: NDArray[np.bool_], nu: mpq, cuts: Sequence[mpq], smoothness: int) -> None:
        self.n = n = len(cross) - 1
        self.a, self.b = np.nonzero(np.triu(cross))
        self.spectrum = _Spectrum(n, self.a, self.b, nu, smoothness)
        self.bernstein = _Bernstein(n, self.a, self.b, nu, cuts, smoothness)
        self.split = len(self.spectrum.limits)
        self.limits = np.concatenate([self.spectrum.limits, self.bernstein.limits])

        # B is a constant plus N·D(0) − N²·mean(D), with D taken as a spline.
        origin, at_origin = next(controls(n, (), smoothness)), np.zeros(n + 1)
        np.add.at(at_origin, list(origin.indices), np.array(origin.weights, float))
        both_ways = 2 - (self.a == self.b)
        self.gain = n * both_ways * at_origin[self.a] * at_origin[self.b] - self.spectrum.copies / 4
        self.smoothness = smoothness

    def start(self) -> Point:
        """Return D = 0, with slacks of the size that they will have, and all products equal."""
        size, gap = (value / self.n ** (2 * self.smoothness - 2) for value in _START[self.smoothness])
        slack = np.concatenate([abs(self.spectrum.limits), abs(self.bernstein.limits) + size / self.n])
        return Point(np.zeros(len(self.gain)), slack, gap / len(slack) / slack)

    def slack(self, x: Floats) -> Floats:
        """Return D at all indices from 0 to N."""
        return self.spectrum.square(x)

    def apply(self, x: Floats) -> Floats:
        return np.concatenate([self.spectrum.apply(x), self.bernstein.apply(x)])

    def adjoint(self, y: Floats) -> Floats:
        return self.spectrum.adjoint(y[: self.split]) + self.bernstein.adjoint(y[self.split :])

    def fill_normal(self, normal: Floats, weights: Floats) -> None:
        self.spectrum.fill_normal(normal, weights[: self.split])
        self.bernstein.add_normal(normal, weights[self.split :])


class _Spectrum:
    """DFT(D) ≤ DFT(G), at the frequencies h ≤ l off the origin."""

    def __init__(self, n: int, a: Indices, b: Indices, nu: mpq, smoothness: int) -> None:
        self.n, self.a, self.b = n, a, b
        self.folds = multiplicities(n).astype(float)
        self.copies = self.folds[a] * self.folds[b] * (2 - (a == b))  # of each unknown in a whole period
        self.frequencies = np.triu(np.ones((n + 1, n + 1), bool))
        self.frequencies[0, 0] = False
        # G + ν² is a product, with a factor for each axis.
        on_axis = _precise_transform([nu + k for k in axis_spline(n, smoothness, range(n + 1))])
        self.limits = np.outer(on_axis, on_axis)[self.frequencies]

    def square(self, x: Floats) -> Floats:
        square = np.zeros((self.n + 1,) * 2)
        square[self.a, self.b] = square[self.b, self.a] = x
        return square

    def apply(self, x: Floats) -> Floats:
        return np.asarray(dctn(self.square(x), 1)[self.frequencies])

    def adjoint(self, y: Floats) -> Floats:
        return np.asarray(self._cosine_sums(y)[self.a, self.b] * self.copies)

    def fill_normal(self, normal: Floats, weights: Floats) -> None:
        """A product of two cosines is a sum of two, so each entry is a sum of values of one transform."""
        n, width = self.n, 3 * self.n + 1
        folded = abs((np.arange(-n, 2 * n + 1) + n) % (2 * n) - n)  # the index t stands at t + N
        sums = self._cosine_sums(weights)[:, folded]
        a, b = self.a, self.b
        places = np.array([a * width + b, a * width - b, b * width + a, b * width - a]) + n
        for row_a in np.unique(a):
            paired = (sums[folded[n + row_a :][: n + 1]] + sums[folded[n - row_a :][: n + 1]]).ravel()
            for i in np.flatnonzero(a == row_a):
                entries = paired[b[i] :].take(places[:, i:]).sum(axis=0)
                normal[i, i:] = entries * self.copies[i:] * (self.copies[i] / 8)

    def _cosine_sums(self, y: Floats) -> Floats:
        """Return Σ y[h, l]·cos(πha/N)·cos(πlb/N) at [a, b], averaged with the same at [b, a]."""
        square = np.zeros(self.frequencies.shape)
        square[self.frequencies] = y
        return np.asarray(dctn((square + square.T) / np.outer(2 * self.folds, self.folds), 1))


class _Bernstein:
    """K − p has no negative Bernstein coefficient on the patches that D reaches.

    A patch is a product of two knot intervals. Its coefficients are `left` @ D[`unknowns`] @ `right`ᵀ, plus
    what K has over the spline of G, which is 0 but beside the axes.
    """

    def __init__(self, n: int, a: Indices, b: Indices, nu: mpq, cuts: Sequence[mpq], smoothness: int) -> None:
        # K − p is smooth across pieces, so the coefficient at a piece's end follows from its neighbours.
        axis = [control for control in controls(n, cuts, smoothness) if not control.at_piece_end]
        order, spline = 2 * smoothness + 2, axis_spline(n, smoothness, range(n + 1))
        rows = np.array([control.weights for control in axis], float).reshape(n, -1, order)
        indices = np.array([control.indices for control in axis]).reshape(n, -1, order)[:, 0]
        kernel = np.array([nu + control.kernel for control in axis], float).reshape(n, -1)
        over = [
            c.kernel - sum(w * spline[i] for i, w in zip(c.indices, c.weights, strict=True)) for c in axis
        ]
        kink = np.array(over, float).reshape(n, -1)

        self.count = len(a)  # also the number that stands for an index outside the cross
        numbers = np.full((n + 1, n + 1), self.count)
        numbers[a, b] = numbers[b, a] = range(self.count)
        nearest = indices.min(axis=1)
        i, j = np.nonzero(np.triu(numbers[np.ix_(nearest, nearest)] < self.count))
        self.unknowns = numbers[indices[i, :, None], indices[j, None, :]]
        self.left, self.right = rows[i], rows[j]
        room = kink[i, :, None] * kernel[j, None, :] + (kernel - kink)[i, :, None] * kink[j, None, :]
        self.reached = self._coefficients(np.ones(self.count)) > 0
        self.limits = room[self.reached]

    def apply(self, x: Floats) -> Floats:
        return -self._coefficients(x)[self.reached]

    def adjoint(self, y: Floats) -> Floats:
        on_patches = self.left.mT @ self._by_patch(y) @ self.right
        return -np.bincount(self.unknowns.ravel(), on_patches.ravel())[: self.count].astype(float)

    def add_normal(self, normal: Floats, weights: Floats) -> None:
        patches, _, order = self.left.shape
        left, right = ((rows[..., None] * rows[..., None, :]) for rows in (self.left, self.right))
        left, right = (pairs.reshape(patches, -1, order**2) for pairs in (left, right))
        entries = (left.mT @ self._by_patch(weights) @ right).reshape(patches, *[order] * 4)
        row, column = np.broadcast_arrays(self.unknowns[:, :, None, :, None], self.unknowns[:, None, :, None])
        upper = (row <= column) & (column < self.count)
        np.add.at(normal.ravel(), row[upper] * self.count + column[upper], entries[upper])

    def _coefficients(self, x: Floats) -> Floats:
        return np.asarray(self.left @ np.append(x, 0)[self.unknowns] @ self.right.mT)

    def _by_patch(self, y: Floats) -> Floats:
        spread = np.zeros(self.reached.shape)
        spread[self.reached] = y
        return spread


def _precise_transform(values: Sequence[mpq]) -> Floats:
    """Return the DFT of an even sequence. Its small values would drown in the rounding of doubles."""
    n = len(values) - 1
    with gmpy2.context(precision=128):
        cosines = np.array([gmpy2.cos(gmpy2.const_pi() * j / n) for j in range(2 * n)], object)
        weighted = np.array(list(map(gmpy2.mpfr, values)), object) * multiplicities(n)
        return np.array([weighted @ cosines[h * np.arange(n + 1) % (2 * n)] for h in range(n + 1)], float)
