"""Lemma 3's ε(ξ̄), in a form that needs no square root."""

from fractions import Fraction


def reaches_epsilon(epsilon: Fraction, spread: Fraction, n: int) -> bool:
    """Say whether ε ≥ ε(ξ̄) = √((1/12 + ξ̄)/12)/N, for the spread ξ̄ (Lemma 3)."""
    return epsilon >= 0 and 12 * n * n * epsilon**2 >= Fraction(1, 12) + spread
