"""The screen in three dimensions (Lemma 23), compiled. Its integer ranges are in docs/theory/cube.md."""

import math
from fractions import Fraction
from typing import NamedTuple

import numba
import numpy as np
from numba import boolean, int64, uint8

from ...compiler import helper, kernel
from .cell import omega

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
    """Room for one leaf, since kernels do not allocate. Axis l of point or pair k has the index 3k + l."""

    pairs: np.ndarray  # i and j, for each pair j < i
    at_grid: np.ndarray  # each pair's P where U = 0
    moves: np.ndarray  # U
    g: np.ndarray  # G
    g_second: np.ndarray  # the second sum in G, before it is divided by t


SCREEN = numba.types.NamedUniTuple(int64, 4, CubeScreen)
WORK = numba.types.NamedTuple([uint8[:, ::1], int64[::1], int64[::1], int64[::1], int64[::1]], Work)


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
    pairs = np.array([(i, j) for i in range(n) for j in range(i)], np.uint8)
    work = Work(
        pairs=pairs,
        at_grid=np.zeros(AXES * len(pairs), np.int64),
        moves=np.zeros(AXES * n, np.int64),
        g=np.zeros(AXES * n, np.int64),
        g_second=np.zeros(AXES * n, np.int64),
    )
    mark_dropped(leaves, screen, work, dropped)
    return leaves[~dropped]


@helper
def grid_slope(difference: int, n: int) -> int:
    """Return a pair's P where U = 0, from the difference of its ranks, which is not 0."""
    half = STEPS // 2 * n
    return STEPS * difference - (half if difference > 0 else -half)


@helper
def add_to_pair(sums: np.ndarray, i: int, j: int, term: int) -> None:
    """Add a term to a sum in Gᵢ. As Pⱼᵢ = −Pᵢⱼ, take it from that in Gⱼ."""
    sums[i] += term
    sums[j] -= term


@helper
def measure(work: Work, t: int) -> int:
    """Return Φ, and write G."""
    pairs, at_grid, moves, g, g_second = work
    g[:] = 0
    g_second[:] = 0
    singles = 0
    doubles = 0
    triples = 0
    for pair in range(len(pairs)):
        i = AXES * int64(pairs[pair, 0])
        j = AXES * int64(pairs[pair, 1])
        p_x = at_grid[AXES * pair + X] + moves[i + X] - moves[j + X]
        p_y = at_grid[AXES * pair + Y] + moves[i + Y] - moves[j + Y]
        p_z = at_grid[AXES * pair + Z] + moves[i + Z] - moves[j + Z]
        a = p_x * p_x
        b = p_y * p_y
        d = p_z * p_z
        singles += a + b + d
        doubles += a * b + a * d + b * d
        triples += a * b * d
        add_to_pair(g, i + X, j + X, p_x * (t + b + d))
        add_to_pair(g, i + Y, j + Y, p_y * (t + a + d))
        add_to_pair(g, i + Z, j + Z, p_z * (t + a + b))
        add_to_pair(g_second, i + X, j + X, p_x * (b * d))
        add_to_pair(g_second, i + Y, j + Y, p_y * (a * d))
        add_to_pair(g_second, i + Z, j + Z, p_z * (a * b))
    for k in range(len(g)):
        g[k] += g_second[k] // t
    return t * singles + doubles + triples // t


@helper
def is_dropped(work: Work, screen: CubeScreen) -> bool:
    """Run the rounds of Lemma 23 on one leaf."""
    work.moves[:] = 0
    for _ in range(ROUNDS):
        phi = measure(work, screen.t)
        squares = 0
        for k in range(len(work.g)):
            h = 16 * (abs(work.g[k]) + 1) // screen.t + 1
            squares += h * h
        if phi - screen.k > screen.z * squares:
            return True
        for k in range(len(work.g)):
            move = work.moves[k] - (2 * work.g[k] + screen.v) // (2 * screen.v)
            work.moves[k] = max(-MAX_MOVE, min(move, MAX_MOVE))
    return False


@kernel(uint8[:, ::1], SCREEN, WORK, boolean[::1])
def mark_dropped(leaves: np.ndarray, screen: CubeScreen, work: Work, dropped: np.ndarray) -> None:
    """Lemma 23: say in `dropped` which leaves the screen drops."""
    n = leaves.shape[1] // 2
    for k in range(len(leaves)):
        sigma = leaves[k, :n]
        tau = leaves[k, n:]
        for pair in range(len(work.pairs)):
            i = work.pairs[pair, 0]
            j = work.pairs[pair, 1]
            work.at_grid[AXES * pair + X] = grid_slope(int64(i) - int64(j), n)
            work.at_grid[AXES * pair + Y] = grid_slope(int64(sigma[i]) - int64(sigma[j]), n)
            work.at_grid[AXES * pair + Z] = grid_slope(int64(tau[i]) - int64(tau[j]), n)
        dropped[k] = is_dropped(work, screen)
