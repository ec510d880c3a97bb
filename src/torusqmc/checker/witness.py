"""The `witness` check (Lemma 9): a point set's energy, and the bound that it gives its cell."""

from fractions import Fraction
from itertools import accumulate
from operator import mul
from typing import Any

from .formats import integer, integers, permutation, spell
from .report import Refusal


class Witness:
    def __init__(self, data: dict[str, Any], n: int, gamma: Fraction) -> None:
        self.sigma = sigma = permutation(data["permutation"], n)
        self.d = d = integer(data["denominator"], "denominator", 1)
        self.x = x = integers(data["x"], "x", n)
        self.y = y = integers(data["y"], "y", n)
        upward = sorted(range(n), key=sigma.__getitem__)
        for chain in [*x, d], [*(y[i] for i in upward), d]:
            if chain[0] != 0 or chain != sorted(chain):
                raise Refusal("witness", f"a witness lies outside its cell ({spell(sigma)})")

        # With γ = g/h, `mu` is μ·unit, a pair's fx and fy are (μ + k)·unit, and slopes are ∂·d·unit.
        g, h = gamma.numerator, gamma.denominator
        unit, mu, k0, six = 12 * d * d * g, 12 * d * d * h, d * d * g, 6 * g
        slope_x, slope_y, products = [0] * n, [0] * n, 0
        for i in range(n):
            for j in range(i):
                s, t = x[i] - x[j], y[i] - y[j]
                wall = d if sigma[i] > sigma[j] else -d  # the sign comes from the ranks: t may be 0
                fx, fy = six * s * (s - d) + k0 + mu, six * t * (t - wall) + k0 + mu
                products += fx * fy
                push_x, push_y = (2 * s - d) * fy, (2 * t - wall) * fx
                slope_x[i] += push_x
                slope_x[j] -= push_x
                slope_y[i] += push_y
                slope_y[j] -= push_y
        # E = Σ (μ + k)(μ + k) − N²μ² − μ/6, over all ordered pairs.
        total = 2 * products + n * (k0 + mu) ** 2 - (n * mu) ** 2 - mu * unit // 6
        self.energy = Fraction(total, unit * unit)
        at_witness = sum(map(mul, slope_x, x)) + sum(map(mul, slope_y, y))
        at_vertex = min(accumulate(slope_x[:0:-1], initial=0))
        at_vertex += min(accumulate((slope_y[i] for i in upward[:0:-1]), initial=0))
        self.bound = self.energy + Fraction(d * at_vertex - at_witness, d * d * unit)
