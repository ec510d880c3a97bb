"""The screen in three dimensions (Lemma 23), compiled. Its integers have the ranges of docs/cube.md."""

import math
from fractions import Fraction
from typing import NamedTuple

import numba
import numpy as np
from numba import boolean, int64, uint8

from .cube_cell import omega
from .kernels import helper, kernel

ROUNDS = 6
STEPS = 64  # from one grid point to the next
MAX_MOVE = 32

X = 0
Y = 1
Z = 2
AXES = 3


class CubeScreen(NamedTuple):
    """The integers t, K, Z and V of Lemma 23."""

    t: int
    k: int
    z: int
    v: int


class Work(NamedTuple):
    """Room for one leaf, since kernels do not allocate. Each array has a row for each axis."""

    ranks: np.ndarray  # ρ
    moves: np.ndarray  # U
    g: np.ndarray  # G
    g_remainder: np.ndarray  # the second sum in G, before it is divided by t


SCREEN = numba.types.NamedUniTuple(int64, 4, CubeScreen)
WORK = numba.types.NamedUniTuple(int64[:, ::1], 4, Work)


def cube_screen_of(n: int, gamma: Fraction, level: Fraction) -> CubeScreen:
    """Return the integers of Lemma 23, for the level θ₀."""
    d = STEPS * n
    t = math.ceil(d * d * (2 / gamma - Fraction(1, 12)))
    lower_gamma = 2 / (Fraction(t, d * d) + Fraction(1, 12))  # γ′
    c = 1 - lower_gamma / 24
    unit = (lower_gamma / (2 * d * d)) ** 3
    scale = 2 * t * unit  # λ
    constant = unit * (n * (t + Fraction(d * d, 4)) ** 3 + n * (n - 1) * t**3) - n * n  # C
    convexity = 2 * n * lower_gamma**2 * omega(Fraction(1, 6) - Fraction(1, 3 * n), lower_gamma)  # M
    return CubeScreen(
        t=t,
        k=math.ceil((gamma**2 * level + gamma / 4 - constant) / scale),
        z=math.ceil(scale * t * t * d * d / (256 * convexity)),
        v=math.ceil(n * t / c**2),
    )


def passing_leaves(leaves: np.ndarray, screen: CubeScreen) -> np.ndarray:
    """Lemma 23: return the leaves that the screen does not drop."""
    n = leaves.shape[1] // 2
    dropped = np.zeros(len(leaves), np.bool_)
    mark_dropped(leaves, screen, Work(*np.zeros((len(Work._fields), AXES, n), np.int64)), dropped)
    return leaves[~dropped]


@helper
def pair_slope(work: Work, axis: int, i: int, j: int) -> int:
    """Return Pᵢⱼ on one axis, for i ≠ j."""
    half = STEPS // 2 * work.ranks.shape[1]
    difference = work.ranks[axis, i] - work.ranks[axis, j]
    return (
        STEPS * difference - (half if difference > 0 else -half) + work.moves[axis, i] - work.moves[axis, j]
    )


@helper
def add_to_gradient(work: Work, axis: int, i: int, j: int, term: int, remainder: int) -> None:
    """Add a pair's terms to both sums in Gᵢ. As Pⱼᵢ = −Pᵢⱼ, take them from those in Gⱼ."""
    work.g[axis, i] += term
    work.g[axis, j] -= term
    work.g_remainder[axis, i] += remainder
    work.g_remainder[axis, j] -= remainder


@helper
def measure(work: Work, t: int) -> int:
    """Return Φ, and write G."""
    n = work.ranks.shape[1]
    for axis in range(AXES):
        for i in range(n):
            work.g[axis, i] = 0
            work.g_remainder[axis, i] = 0
    singles = 0
    doubles = 0
    triples = 0
    for i in range(n):
        for j in range(i):
            p_x = pair_slope(work, X, i, j)
            p_y = pair_slope(work, Y, i, j)
            p_z = pair_slope(work, Z, i, j)
            a = p_x * p_x
            b = p_y * p_y
            d = p_z * p_z
            singles += a + b + d
            doubles += a * b + a * d + b * d
            triples += a * b * d
            add_to_gradient(work, X, i, j, p_x * (t + b + d), p_x * (b * d))
            add_to_gradient(work, Y, i, j, p_y * (t + a + d), p_y * (a * d))
            add_to_gradient(work, Z, i, j, p_z * (t + a + b), p_z * (a * b))
    for axis in range(AXES):
        for i in range(n):
            work.g[axis, i] += work.g_remainder[axis, i] // t
    return t * singles + doubles + triples // t


@helper
def is_dropped(work: Work, screen: CubeScreen) -> bool:
    """Run the rounds of Lemma 23 on a leaf whose moves are 0."""
    n = work.ranks.shape[1]
    for _ in range(ROUNDS):
        phi = measure(work, screen.t)
        squares = 0
        for axis in range(AXES):
            for i in range(n):
                h = 16 * (abs(work.g[axis, i]) + 1) // screen.t + 1
                squares += h * h
        if phi - screen.k > screen.z * squares:
            return True
        for axis in range(AXES):
            for i in range(n):
                move = work.moves[axis, i] - (2 * work.g[axis, i] + screen.v) // (2 * screen.v)
                work.moves[axis, i] = max(-MAX_MOVE, min(move, MAX_MOVE))
    return False


@kernel(uint8[:, ::1], SCREEN, WORK, boolean[::1])
def mark_dropped(leaves: np.ndarray, screen: CubeScreen, work: Work, dropped: np.ndarray) -> None:
    """Lemma 23: say in `dropped` which leaves the screen drops."""
    n = work.ranks.shape[1]
    for k in range(len(leaves)):
        for i in range(n):
            work.ranks[X, i] = i
            work.ranks[Y, i] = leaves[k, i]
            work.ranks[Z, i] = leaves[k, n + i]
            for axis in range(AXES):
                work.moves[axis, i] = 0
        dropped[k] = is_dropped(work, screen)
