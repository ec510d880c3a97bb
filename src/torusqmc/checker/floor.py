"""The `floor` check (Lemma 4). Arrays hold Python integers and rationals, so nothing overflows."""

from fractions import Fraction
from itertools import pairwise
from math import lcm
from pathlib import Path

import gmpy2
import numpy as np

from .formats import MAX_N, array, document, integer, integers, rational, read_text
from .report import about, need

ONE = 1 << 62
SIX_BERNSTEIN = np.array([[1, 4, 1, 0], [0, 4, 2, 0], [0, 2, 4, 0], [0, 1, 4, 1]], dtype=object)


def pieces(cuts: list[Fraction]) -> np.ndarray:
    """Rows that take four spline coefficients to positive multiples of each piece's Bernstein ones."""
    rows = []
    for u, v in pairwise([Fraction(0), *cuts, Fraction(1)]):
        for blossom in (u, u, u), (u, u, v), (u, v, v), (v, v, v):
            row = SIX_BERNSTEIN
            for t in blossom:  # de Casteljau's step, times the denominator
                row = (t.denominator - t.numerator) * row[:-1] + t.numerator * row[1:]
            rows.append(tuple(row[0]))
    return np.array(sorted(set(rows)), dtype=object)


class Floor:
    def __init__(self, path: Path, n: int) -> None:
        with about(path):
            data = document(read_text(path), "floor", n=integer(n, "a floor's n", 1, MAX_N["pruned"]))
            self.path, self.n = path, n
            self.nu, self.bound = rational(data["nu"], "nu"), rational(data["bound"], "bound")
            self.cuts = [rational(cut, "a cut") for cut in array(data["cuts"], "cuts", 8)]
            for cut in self.cuts:
                integer(cut.denominator, "a cut's denominator", 1, 1024)
            table = [integers(row, "a row", n + 1) for row in array(data["coefficients"], "coefficients")]
            need(len(table) == n + 1, "format", "coefficients does not have N + 1 rows")
            self.p = np.array(table, dtype=object)
            integer(abs(self.p).max(), "a coefficient", 0, ONE)
            need((self.p == self.p.T).all(), "floor", "the coefficients are not symmetric")
            need(0 <= self.nu <= Fraction(1, 6), "floor", "nu is outside [0, 1/6]")
            need(
                self.cuts == sorted({t for t in self.cuts if 0 < t < 1}), "floor", "the cuts do not increase"
            )
        # On [0, 1/2], k is the spline with the coefficients k(a/2N) − 1/(24N²) for a = −1 … N+1, taking k as
        # a polynomial. Here they are times `unit`, and `gap` holds those of K − p, times `scale`.
        unit = 24 * n * n
        k = np.array([3 * a * a - 6 * a * n + 2 * n * n - 1 for a in range(-1, n + 2)], dtype=object)
        self.scale = lcm(ONE, unit * unit * self.nu.denominator)
        self.gap = (
            np.add.outer(k, k) * int(self.scale * self.nu / unit)
            + np.outer(k, k) * (self.scale // unit**2)
            - np.pad(self.p, 1, mode="reflect") * (self.scale // ONE)
        )

    def gap_at(self, a: int, b: int) -> Fraction:
        """(K − p)(a/N, b/N), for 0 ≤ a, b < N."""
        i, j, stencil = 2 * min(a, self.n - a), 2 * min(b, self.n - b), SIX_BERNSTEIN[0, :3]
        return Fraction(stencil @ self.gap[i : i + 3, j : j + 3] @ stencil, 36 * self.scale)

    def check(self) -> None:
        n = self.n
        with about(self.path):
            split = pieces(self.cuts), pieces([1 - cut for cut in reversed(self.cuts)])
            for i in range(n):
                strip = split[i % 2] @ self.gap[i : i + 4]
                for j in range(i + 1):  # K − p is symmetric
                    least = (strip[:, j : j + 4] @ split[j % 2].T).min()
                    need(least >= 0, "floor", f"a Bernstein coefficient is negative on the patch ({i}, {j})")

            copies = np.array([1] + [2] * (n - 1) + [1], dtype=object)
            folded = self.p * np.outer(copies, copies)
            with gmpy2.context(precision=256):  # each integer is within 2 of 2¹²⁸ times its cosine
                wave = [int(gmpy2.cos(gmpy2.const_pi() * a / n) * 2**128) for a in range(2 * n)]
            cosines = np.array(wave, dtype=object)[np.outer(range(n + 1), range(n + 1)) % (2 * n)]
            lower = cosines @ folded @ cosines - abs(folded).sum() * (4 * 2**128 + 4)
            need(lower.ravel()[1:].min() >= 0, "floor", "a Fourier coefficient may be negative")

            proved = Fraction(folded.sum(), 4 * ONE) + n * self.gap_at(0, 0) - self.nu / 6
            need(self.bound <= proved, "floor", "the bound is above what the coefficients prove")
