"""The `witness` check (Lemma 9): a point set's energy, and the bound that it gives its cell."""

from fractions import Fraction
from itertools import accumulate, combinations
from operator import mul
from typing import Any

from .formats import permutation, read, spell
from .report import need


class Witness:
    def __init__(self, data: dict[str, Any], n: int, gamma: Fraction) -> None:
        shape = {"permutation": list, "denominator": int, "x": ("exactly", n, int), "y": ("exactly", n, int)}
        given = read(data, shape, "a witness")
        sigma, d, x, y = permutation(given.permutation, n), given.denominator, given.x, given.y
        need(d > 0, "a denominator is not positive", "format")
        upward = sorted(range(n), key=sigma.__getitem__)
        in_cell = all(z[0] == 0 and z == sorted(z) for z in ([*x, d], [*(y[i] for i in upward), d]))
        need(in_cell, f"a witness lies outside its cell ({spell(sigma)})", "witness")
        self.sigma, self.d, self.x, self.y = sigma, d, x, y

        # With γ = g/h, `mu` is μ·unit, a pair's fx and fy are (μ + k)·unit, and slopes are ∂·d·unit.
        g, h = gamma.numerator, gamma.denominator
        unit, mu, k0, six = 12 * d * d * g, 12 * d * d * h, d * d * g, 6 * g
        slope_x, slope_y, products = [0] * n, [0] * n, 0
        for j, i in combinations(range(n), 2):
            s, t = x[i] - x[j], y[i] - y[j]
            wall = d if sigma[i] > sigma[j] else -d  # the sign comes from the ranks: t may be 0
            fx, fy = six * s * (s - d) + k0 + mu, six * t * (t - wall) + k0 + mu
            products += fx * fy
            push_x, push_y = (2 * s - d) * fy, (2 * t - wall) * fx
            slope_x[i], slope_x[j] = slope_x[i] + push_x, slope_x[j] - push_x
            slope_y[i], slope_y[j] = slope_y[i] + push_y, slope_y[j] - push_y
        # E = Σ (μ + k)(μ + k) − N²μ² − μ/6, over all ordered pairs.
        self.energy = Fraction(2 * products + n * (k0 + mu) ** 2 - (n * mu) ** 2 - mu * unit // 6, unit**2)
        at_witness = sum(map(mul, slope_x, x)) + sum(map(mul, slope_y, y))
        at_vertex = min(accumulate(slope_x[:0:-1], initial=0))
        at_vertex += min(accumulate((slope_y[i] for i in upward[:0:-1]), initial=0))
        self.bound = self.energy + Fraction(d * at_vertex - at_witness, d * d * unit)
