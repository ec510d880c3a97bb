"""Exact kernel sums over all ordered pairs, on one axis or two, in O(N log N) at every smoothness r.

Coordinates are integers in [0, Q]. For a difference s of two of them, `kernel_scale` times k(s/Q) is
E(s) + c·|s|ᵐ, with an even polynomial E and m = 2r − 1. Sorting fixes the sign of s. What is left is a
polynomial in both points' coordinates, which running sums of monomials add up.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import comb

import numpy as np

from torusqmc.discrepancy.concordance import Concordance
from torusqmc.discrepancy.inputs import Integers, Numerators, blocks
from torusqmc.model.kernel import kernel_coefficients, kernel_scale

Powers = tuple[int, int]
Form = list[tuple[int, int, int]]  # a polynomial in u and v: each term's coefficient and its two powers
ONE: Form = [(1, 0, 0)]


class _Monomials(dict[Powers, Integers]):
    """The values of xᵃyᵇ at a block of points, made when `[a, b]` first asks for them."""

    def __init__(self, points: Numerators) -> None:
        self._points = points

    def __missing__(self, powers: Powers) -> Integers:
        a, b = powers
        if a + b > 1:
            self[powers] = self[a, b - 1] * self[0, 1] if b else self[a - 1, 0] * self[1, 0]
        else:
            self[powers] = self._points[:, b].astype(object) if a + b else np.ones(len(self._points), object)
        return self[powers]


def axis_mean(numerators: Numerators, denominator: int, smoothness: int = 1) -> Fraction:
    """Return the mean of k(xᵢ − xⱼ)."""
    even, factor, odd = _kernel_parts(denominator, smoothness)
    points = numerators[:, None].copy()
    points.sort(axis=0)
    moments, (up_to_i,) = _sweep(points, odd, [ONE], (2 * smoothness, 0))
    total = _plain_sum(moments, even, ONE) + factor * _signed_sum(up_to_i, moments, odd, ONE)
    return Fraction(total, len(numerators) ** 2 * kernel_scale(denominator, smoothness))


def plane_means(numerators: Numerators, denominator: int, smoothness: int = 1) -> list[Fraction]:
    """Return the means of k(xᵢ − xⱼ), of k(yᵢ − yⱼ) and of their product."""
    even, factor, odd = _kernel_parts(denominator, smoothness)
    points = numerators[numerators[:, 0].argsort()]
    by_y = points[:, 1].argsort()
    moments, along_x = _sweep(points, odd, [ONE, even], (2 * smoothness, 2 * smoothness))
    _, along_y = _sweep(points[by_y, ::-1], odd, [ONE, even], (smoothness - 1, 2 * smoothness))
    both_signed = 2 * _concordant_sum(points, Concordance(by_y), odd) - _plain_sum(moments, odd, odd)
    axes, both = [], _plain_sum(moments, even, even) + factor**2 * both_signed
    for (alone, mixed), table in ((along_x, moments), (along_y, moments.T)):
        axes.append(_plain_sum(table, even, ONE) + factor * _signed_sum(alone, table, odd, ONE))
        both += factor * _signed_sum(mixed, table, odd, even)
    pairs, scale = len(points) ** 2, kernel_scale(denominator, smoothness)
    return [*(Fraction(axis, pairs * scale) for axis in axes), Fraction(both, pairs * scale**2)]


@lru_cache(maxsize=8)
def _kernel_parts(denominator: int, smoothness: int) -> tuple[Form, int, Form]:
    """Return E(u − v), c and (u − v)ᵐ."""
    scale, m = kernel_scale(denominator, smoothness), 2 * smoothness - 1
    whole = [int(each * scale / denominator**p) for p, each in enumerate(kernel_coefficients(smoothness))]
    even = [term for power in range(0, len(whole), 2) for term in _binomial(whole[power], power)]
    return even, whole[m], _binomial(1, m)


def _binomial(factor: int, power: int) -> Form:
    return [(factor * comb(power, q) * (-1) ** q, power - q, q) for q in range(power + 1)]


def _in_blocks(points: Numerators) -> Iterator[_Monomials]:
    return map(_Monomials, blocks(points))


def _half(odd: Form) -> Form:
    """Return the terms with the lower powers of v. Exchanging the two points turns them into the others."""
    return odd[: len(odd) // 2]


def _sweep(points: Numerators, odd: Form, forms: list[Form], degrees: Powers) -> tuple[Integers, list[int]]:
    """Go along ascending x, and return the moments Σ xᵃyᵇ up to `degrees` and a sum for each form g.

    That is the sum of h(xᵢ, xⱼ)·g(yᵢ, yⱼ) over j ≤ i, where h is `_half` of (u − v)ᵐ.
    """
    half, totals = _half(odd), [0] * len(forms)
    moments = np.zeros((degrees[0] + 1, degrees[1] + 1), dtype=object)
    for monomials in _in_blocks(points):
        running = {}
        for a, b in product(*map(range, moments.shape)):
            if a < len(half):
                terms = monomials[a, b].copy()
                terms[0] += moments[a, b]
                running[a, b] = terms.cumsum()
                moments[a, b] = running[a, b][-1]
            else:
                moments[a, b] += monomials[a, b].sum()
        for index, form in enumerate(forms):
            totals[index] += sum(
                f * g * (monomials[a, b] @ running[p, q]) for f, a, p in half for g, b, q in form
            )
    return moments, totals


def _plain_sum(moments: Integers, in_x: Form, in_y: Form) -> int:
    """Return Σᵢⱼ f(xᵢ, xⱼ)·g(yᵢ, yⱼ) for the forms f and g."""
    return sum(f * g * moments[a, b] * moments[p, q] for f, a, p in in_x for g, b, q in in_y)


def _signed_sum(up_to_i: int, moments: Integers, odd: Form, in_y: Form) -> int:
    """Return Σᵢⱼ |xᵢ − xⱼ|ᵐ·g(yᵢ, yⱼ) for a symmetric form g, from its sum in `_sweep`."""
    at_i = sum(f * g * moments[a + p, b + q] for f, a, p in _half(odd) for g, b, q in in_y)
    # The earlier points less the later ones are twice those up to i, less i itself and less all.
    return 2 * (2 * up_to_i - at_i - _plain_sum(moments, _half(odd), in_y))


def _concordant_sum(points: Numerators, concordance: Concordance, odd: Form) -> int:
    """Return Σ (xᵢ − xⱼ)ᵐ(yᵢ − yⱼ)ᵐ over the pairs that have the same order on both axes."""
    total, largest = 0, int(points.max())
    for (f, a, p), (g, b, q) in product(odd, odd):
        if (p + q, p) < (a + b, a):  # of two terms that exchange i and j, the one with the shorter sums
            bits = (largest ** (p + q)).bit_length()
            sums = concordance.sums((monomials[p, q] for monomials in _in_blocks(points)), bits)
            pairs = zip(_in_blocks(points), sums, strict=True)
            total += 2 * f * g * sum(monomials[a, b] @ block for monomials, block in pairs)
    return total
