"""The exact bounds that the searches of the plane and of three dimensions share."""

from gmpy2 import isqrt, mpq

from torusqmc.errors import TorusError

SPARE = mpq(1, 2**44)  # what a threshold leaves for the rounding of κ and of the candidate
_SCALE = 2**48


def row_sum_bound(n: int, spread: mpq) -> mpq:
    """Return the ε of Lemma 3, √((1/12 + `spread`)/12)/N rounded up, where `spread` bounds N|d|²."""
    square = (mpq(1, 12) + spread) / (12 * n * n)
    return mpq(isqrt(square * _SCALE**2 // 1) + 1, _SCALE)


def check_wide_enough(n: int, needed: mpq, searched: mpq, level: mpq | None, gamma: mpq, energy: mpq) -> None:
    """Refuse unless a search to T = `searched`, screened at θ₀ = `level`, kept every set up to `energy`."""
    if needed > searched or (level is not None and energy > level):
        raise TorusError(f"the search of N = {n} is too narrow for gamma = {gamma}: nothing is proved")
