"""Lemma 20: a witness's exact energy in three dimensions, and the bound that its tangent plane gives."""

from fractions import Fraction
from itertools import combinations

from gmpy2 import mpz

from ...checks.tangent import CellBound, fall_on_axis
from ...formats.witness import Witness, ranks_of


def cube_bound(witness: Witness, gamma: Fraction) -> CellBound:
    """`witness` (Lemma 20.2): return E and β, for γ ≤ 6 and a witness that lies in its cell.

    The sums run in integers, and are those of γ²E = Σ w·w·w − N² − γ/4. Coordinates are held times D, values
    of w times `unit`, and derivatives times D·unit²/γ.
    """
    ranks, sigma, tau = ranks_of(witness)
    n = len(ranks)
    d = mpz(witness.denominator)
    x, y, z = (list(map(mpz, axis)) for axis in witness.axes)

    unit = 12 * d * d * gamma.denominator
    at_zero = unit + d * d * gamma.numerator  # w(0) = 1 + γ/12
    curvature = mpz(6 * gamma.numerator)  # w(t) − w(0) = curvature·t·(t − D), for 0 ≤ t ≤ D

    products = mpz(0)
    slope_x = [mpz(0)] * n
    slope_y = [mpz(0)] * n
    slope_z = [mpz(0)] * n
    for j, i in combinations(range(n), 2):  # j < i
        s = x[i] - x[j]
        t = y[i] - y[j]
        u = z[i] - z[j]
        s_from_wall = s - d
        t_from_wall = t - d if sigma[i] > sigma[j] else t + d  # the sign comes from the ranks: t may be 0
        u_from_wall = u - d if tau[i] > tau[j] else u + d
        w_x = at_zero + curvature * s * s_from_wall
        w_y = at_zero + curvature * t * t_from_wall
        w_z = at_zero + curvature * u * u_from_wall
        w_yz = w_y * w_z
        products += w_x * w_yz
        push_x = (s + s_from_wall) * w_yz  # this pair's term of the derivative in xᵢ
        push_y = (t + t_from_wall) * w_x * w_z
        push_z = (u + u_from_wall) * w_x * w_y
        slope_x[i] += push_x
        slope_x[j] -= push_x
        slope_y[i] += push_y
        slope_y[j] -= push_y
        slope_z[i] += push_z
        slope_z[j] -= push_z

    # γ²E times unit³, in which γ/4 times unit is 3D² times the numerator of γ.
    energy = 2 * products + n * at_zero**3 - (n * n * unit + 3 * d * d * gamma.numerator) * unit**2

    # Its tangent plane falls by this much from the witness to its lowest vertex, times D²·unit²/γ.
    fall = fall_on_axis(slope_x, x, ranks, d)
    fall += fall_on_axis(slope_y, y, sigma, d)
    fall += fall_on_axis(slope_z, z, tau, d)
    bound = energy - 12 * gamma.numerator * fall

    denominator = int(unit**3 * gamma.numerator**2 // gamma.denominator**2)
    return CellBound(witness.sigma, Fraction(int(energy), denominator), Fraction(int(bound), denominator))


def omega(a: Fraction, gamma: Fraction) -> Fraction:
    """Return ω(a) of Lemma 20."""
    c = 1 - gamma / 24
    return c**2 / (1 + gamma / 12) * ((1 / gamma - Fraction(1, 6)) / 2 + a / 6)
