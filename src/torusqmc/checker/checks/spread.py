"""Lemma 3's ε(n̄), in a form that needs no square root."""

from fractions import Fraction


def reaches_epsilon(epsilon: Fraction, spread: Fraction, n: int) -> bool:
    """Say whether ε ≥ ε(n̄) = √((1/12 + n̄)/12)/N, for the spread n̄ (Lemma 3)."""
    return epsilon >= 0 and 12 * n * n * epsilon**2 >= Fraction(1, 12) + spread
