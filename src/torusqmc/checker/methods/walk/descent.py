"""The screen of a `wide` search (Lemma 14): a leaf's orientation, and its descent. The loops are compiled.

The descent takes many leaves at once. They lie along the last index of every array, so that each innermost
loop can use vector instructions. screens.py refuses what is past the limits, so the integer ranges of
docs/theory/wide.md hold: P, Q, Λ, ΛP, ΛQ and A fit 32 bits, and all else 64.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numba import boolean, int32, int64, uint8

from ...compiler import helper, kernel
from .grid_sums import q_table
from .laplacian import energy_constant

ROUNDS = 4
MAX_DISPLACEMENT = 16
LANES = 128  # leaves whose Laplacians are held at once

# The first index of U and of G: the second half holds U′ and G′.
X_AXIS = 0
Y_AXIS = 1


@dataclass(frozen=True)
class Descent:
    """The constants of Lemma 14."""

    q: np.ndarray
    c: int
    d: int
    m: int
    k: int


def descent_of(n: int, level: Fraction, c: int) -> Descent:
    """Return C, D, M and K of Lemma 14."""
    d = 32 * n
    k = math.ceil(d * d * (level - energy_constant(n)))
    return Descent(q=q_table(n), c=c, d=d, m=(c + 64) * d**3, k=k)


def passing_leaves(leaves: np.ndarray, descent: Descent) -> np.ndarray:
    """Lemma 14: return the leaves that pass both steps."""
    return after_descent(leaves[is_oriented(leaves, descent.q)], descent)


def is_oriented(leaves: np.ndarray, q: np.ndarray) -> np.ndarray:
    """Lemma 14, orientation: say for each leaf whether it passes."""
    n = leaves.shape[1]
    following = ((np.arange(n) + 1) % n).astype(np.uint8)
    answers = np.zeros(len(leaves), np.bool_)
    mark_oriented(leaves, q, following, np.zeros(n, np.uint8), answers)
    return answers


def after_descent(leaves: np.ndarray, descent: Descent) -> np.ndarray:
    """Lemma 14, descent: return the leaves that no round drops."""
    sigma = np.ascontiguousarray(leaves.T, np.int32)
    u = np.zeros((2, *sigma.shape), np.int32)
    for round_number in range(ROUNDS):
        g, x = gradient_and_excess(sigma, u, descent)
        if round_number >= 1:
            left = ~is_dropped(sigma, u, g, x, descent)
            sigma = sigma.compress(left, axis=-1)
            u = u.compress(left, axis=-1)
            g = g.compress(left, axis=-1)
        take_step(u, g, descent.m)
    return np.ascontiguousarray(sigma.T, np.uint8)


def gradient_and_excess(sigma: np.ndarray, u: np.ndarray, descent: Descent) -> tuple[np.ndarray, np.ndarray]:
    """Return G with G′, and X, of Lemma 14."""
    g = np.zeros(u.shape, np.int64)
    x = np.zeros(sigma.shape[1], np.int64)
    add_pair_sums(sigma, u, g, x)
    complete_sums(u, descent.c, descent.d, descent.k, g, x)
    return g, x


def is_dropped(
    sigma: np.ndarray, u: np.ndarray, g: np.ndarray, x: np.ndarray, descent: Descent
) -> np.ndarray:
    """Lemma 14: say for each leaf whether X > 0, Z > 0 and no row of |A²| sums to more than Z²."""
    z = np.zeros(len(x), np.int64)
    fill_norm_limits(g, x, descent.c, descent.d, z)
    dropped = np.zeros(len(x), np.bool_)
    hopeful = np.flatnonzero((x > 0) & (z > 0))
    for start in range(0, len(hopeful), LANES):
        some = hopeful[start : start + LANES]
        row_sums = row_sums_of_square(sigma.take(some, axis=-1), u.take(some, axis=-1))
        dropped[some] = row_sums.max(axis=0) <= z[some] ** 2
    return dropped


def row_sums_of_square(sigma: np.ndarray, u: np.ndarray) -> np.ndarray:
    """Return the sum of each row of |A²| of Lemma 14, for each leaf."""
    n, count = sigma.shape
    laplacian = np.zeros((n, n, count), np.int32)
    fill_laplacian(sigma, u, laplacian)
    row_sums = np.zeros((n, count), np.int64)
    add_row_sums_of_square(laplacian, np.zeros(count, np.int64), row_sums)
    return row_sums


@kernel(uint8[:, ::1], int64[:, ::1], uint8[::1], uint8[::1], boolean[::1])
def mark_oriented(
    leaves: np.ndarray, q: np.ndarray, following: np.ndarray, tau: np.ndarray, answers: np.ndarray
) -> None:
    """Lemma 14, orientation: compare the four sums. `following[i]` is i + 1 mod N; `tau` is room for τ."""
    n = leaves.shape[1]
    for k in range(len(leaves)):
        sigma = leaves[k]
        for i in range(n):
            tau[sigma[i]] = i
        steps = 0
        inverse_steps = 0
        forward = 0
        backward = 0
        for i in range(n):
            i1 = following[i]
            i2 = following[i1]
            i3 = following[i2]
            steps += q[sigma[i1], sigma[i]]
            inverse_steps += q[tau[i1], tau[i]]
            forward += q[sigma[i1], sigma[i]] * q[sigma[i3], sigma[i1]]
            backward += q[sigma[i3], sigma[i2]] * q[sigma[i2], sigma[i]]
        answers[k] = steps <= inverse_steps and forward <= backward


@helper
def pair_slope(rank_difference: int, u_difference: int, n: int) -> int:
    """Return Pᵢⱼ or Qᵢⱼ of Lemma 14, for i ≠ j."""
    half = int32(16 * n) if int32(rank_difference) > 0 else int32(-16 * n)
    return int32(32 * rank_difference - half + 2 * u_difference)


@kernel(int32[:, ::1], int32[:, :, ::1], int64[:, :, ::1], int64[::1])
def add_pair_sums(sigma: np.ndarray, u: np.ndarray, pulls: np.ndarray, squares: np.ndarray) -> None:
    """Lemma 14: add Σⱼ ΛᵢⱼQᵢⱼ and Σⱼ ΛᵢⱼPᵢⱼ to `pulls`, and ΣΛ² to `squares`. P and Q are antisymmetric."""
    n, count = sigma.shape
    for i in range(n):
        for j in range(i):
            for k in range(count):
                p = pair_slope(i - j, u[X_AXIS, i, k] - u[X_AXIS, j, k], n)
                q = pair_slope(sigma[i, k] - sigma[j, k], u[Y_AXIS, i, k] - u[Y_AXIS, j, k], n)
                product = int32(p * q)
                pulls[X_AXIS, i, k] += int32(product * q)
                pulls[X_AXIS, j, k] -= int32(product * q)
                pulls[Y_AXIS, i, k] += int32(product * p)
                pulls[Y_AXIS, j, k] -= int32(product * p)
                squares[k] += 2 * (product * product)


@kernel(int32[:, :, ::1], int64, int64, int64, int64[:, :, ::1], int64[::1])
def complete_sums(u: np.ndarray, c: int, d: int, constant: int, g: np.ndarray, x: np.ndarray) -> None:
    """Lemma 14: turn the results of `add_pair_sums` into G with G′, and X. The constant is K."""
    _, n, count = u.shape
    for k in range(count):
        v = 0
        for axis in (X_AXIS, Y_AXIS):
            total = 0
            for i in range(n):
                total += u[axis, i, k]
                v += n * u[axis, i, k] * u[axis, i, k]
            v -= total * total
            for i in range(n):
                g[axis, i, k] = c * d * d * (n * u[axis, i, k] - total) + 384 * g[axis, i, k]
        x[k] = c * v // 384 + x[k] // (4 * d * d) - constant


@kernel(int64[:, :, ::1], int64[::1], int64, int64, int64[::1])
def fill_norm_limits(g: np.ndarray, x: np.ndarray, c: int, d: int, z: np.ndarray) -> None:
    """Lemma 14: write Z for each leaf with X > 0."""
    _, n, count = g.shape
    for k in range(count):
        if x[k] > 0:
            f = 0
            for axis in (X_AXIS, Y_AXIS):
                for i in range(n):
                    size = abs(g[axis, i, k]) // (6 * d * d) + 1
                    f += size * size
            z[k] = n * d * d * c // 768 - f * n * n // (8 * x[k]) - 1


@kernel(int32[:, :, ::1], int64[:, :, ::1], int64)
def take_step(u: np.ndarray, g: np.ndarray, m: int) -> None:
    """Lemma 14: move U and U′ against the gradient."""
    _, n, count = u.shape
    for axis in (X_AXIS, Y_AXIS):
        for i in range(n):
            for k in range(count):
                moved = u[axis, i, k] - (64 * g[axis, i, k] + m) // (2 * m)
                u[axis, i, k] = max(-MAX_DISPLACEMENT, min(moved, MAX_DISPLACEMENT))


@kernel(int32[:, ::1], int32[:, :, ::1], int32[:, :, ::1])
def fill_laplacian(sigma: np.ndarray, u: np.ndarray, laplacian: np.ndarray) -> None:
    """Lemma 14: write the Laplacian A of Λ over zeros."""
    n, count = sigma.shape
    for i in range(n):
        for j in range(i):
            for k in range(count):
                p = pair_slope(i - j, u[X_AXIS, i, k] - u[X_AXIS, j, k], n)
                q = pair_slope(sigma[i, k] - sigma[j, k], u[Y_AXIS, i, k] - u[Y_AXIS, j, k], n)
                laplacian[i, j, k] = -p * q
            for k in range(count):
                laplacian[j, i, k] = laplacian[i, j, k]
    for i in range(n):
        for j in range(n):
            if j != i:
                for k in range(count):
                    laplacian[i, i, k] -= laplacian[i, j, k]


@kernel(int32[:, :, ::1], int64[::1], int64[:, ::1])
def add_row_sums_of_square(a: np.ndarray, entry: np.ndarray, row_sums: np.ndarray) -> None:
    """Lemma 14: add up each row of |A²|, which is symmetric. `entry` is room for one entry of each leaf."""
    n, count = row_sums.shape
    for i in range(n):
        for j in range(i + 1):
            for k in range(count):
                entry[k] = 0
            for between in range(n):
                for k in range(count):
                    entry[k] += int64(a[i, between, k]) * int64(a[j, between, k])
            for k in range(count):
                row_sums[i, k] += abs(entry[k])
            if j < i:
                for k in range(count):
                    row_sums[j, k] += abs(entry[k])
