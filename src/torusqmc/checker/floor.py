"""The `floor` check (Lemma 4). Arrays hold Python integers, so nothing overflows."""

from fractions import Fraction
from itertools import pairwise
from math import lcm
from pathlib import Path

import gmpy2
import numpy as np

from .formats import MAX_N, RATIONAL, document, read
from .report import checking, need

ONE = 1 << 62
SIX_BERNSTEIN = np.array([[1, 4, 1, 0], [0, 4, 2, 0], [0, 2, 4, 0], [0, 1, 4, 1]], dtype=object)


def pieces(cuts: list[Fraction]) -> np.ndarray:
    """Rows that take four spline coefficients to positive multiples of each piece's Bernstein ones."""
    rows = set()
    for u, v in pairwise([Fraction(0), *sorted(cuts), Fraction(1)]):
        for blossom in (u, u, u), (u, u, v), (u, v, v), (v, v, v):
            row = SIX_BERNSTEIN
            for t in blossom:  # de Casteljau's step, times the denominator
                row = (t.denominator - t.numerator) * row[:-1] + t.numerator * row[1:]
            rows.add(tuple(row[0]))
    return np.array(list(rows), dtype=object)


class Floor:
    def __init__(self, path: Path, n: int) -> None:
        self.path, self.n = path, read(n, range(1, MAX_N["pruned"] + 1), "a floor's n")
        cuts, table = ("up to", 8, RATIONAL), ("exactly", n + 1, ("exactly", n + 1, range(-ONE, ONE + 1)))
        data = document(path, "floor", n=n, nu=RATIONAL, bound=RATIONAL, cuts=cuts, coefficients=table)
        self.nu, self.bound, self.cuts = data.nu, data.bound, list(data.cuts)
        self.p = np.array(data.coefficients, dtype=object)
        with checking("floor", path):
            need(all(t.denominator <= 1024 for t in self.cuts), "a cut is past the limit of 1024", "format")
            need((self.p == self.p.T).all(), "the coefficients are not symmetric")
            need(0 <= 6 * self.nu <= 1, "nu is outside [0, 1/6]")
            need(all(u < v for u, v in pairwise([0, *self.cuts, 1])), "the cuts do not increase")
        # On [0, 1/2], k is the spline with the coefficients k(a/2N) − 1/(24N²) for a = −1 … N+1, taking k as
        # a polynomial. Here they are times `unit`, and `gap` holds those of K − p, times `scale`.
        unit = 24 * n * n
        k = np.array([3 * a * a - 6 * a * n + 2 * n * n - 1 for a in range(-1, n + 2)], dtype=object)
        self.scale = scale = lcm(ONE, unit * unit * self.nu.denominator)
        kernel = np.add.outer(k, k) * int(scale * self.nu / unit) + np.outer(k, k) * (scale // unit**2)
        self.gap = kernel - np.pad(self.p, 1, mode="reflect") * (scale // ONE)

    def gap_at(self, a: int, b: int) -> Fraction:
        """(K − p)(a/N, b/N), for 0 ≤ a, b < N."""
        i, j, stencil = 2 * min(a, self.n - a), 2 * min(b, self.n - b), SIX_BERNSTEIN[0, :3]
        return Fraction(stencil @ self.gap[i : i + 3, j : j + 3] @ stencil, 36 * self.scale)

    def check(self) -> None:
        n, split = self.n, [pieces(self.cuts), pieces([1 - cut for cut in self.cuts])]
        for i in range(n):
            strip = split[i % 2] @ self.gap[i : i + 4]
            for j in range(i + 1):  # K − p is symmetric
                least = (strip[:, j : j + 4] @ split[j % 2].T).min()
                need(least >= 0, f"a Bernstein coefficient is negative on the patch ({i}, {j})")

        copies = np.array([1] + [2] * (n - 1) + [1], dtype=object)
        folded = self.p * np.outer(copies, copies)
        with gmpy2.context(precision=256):  # each integer is within 2 of 2¹²⁸ times its cosine
            wave = [int(gmpy2.cos(gmpy2.const_pi() * a / n) * 2**128) for a in range(2 * n)]
        cosines = np.array(wave, dtype=object)[np.outer(range(n + 1), range(n + 1)) % (2 * n)]
        lower = cosines @ folded @ cosines - abs(folded).sum() * (4 * 2**128 + 4)
        need(lower.ravel()[1:].min() >= 0, "a Fourier coefficient may be negative")

        proved = Fraction(folded.sum(), 4 * ONE) + n * self.gap_at(0, 0) - self.nu / 6
        need(self.bound <= proved, "the bound is above what the coefficients prove")
