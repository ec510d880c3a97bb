"""The sizes and weights that each method accepts."""

from torusqmc.symmetry import is_fibonacci

MAX_CONVEX_GAMMA = 6  # up to here every cell is convex
MAX_PROVED_SIZE = 144  # the search's integers are shown not to overflow up to here
MAX_EXHAUSTIVE_SIZE = 13  # 4.6 million classes; N = 14 has 56 million
MAX_BEST_KNOWN_SIZE = 1024  # a grid sum is below N⁶ ≤ 2⁶⁰
MAX_FLOORED_SIZE = 64  # best-known sets carry a floor up to here; its cost grows like N⁶
MAX_DESCENT_SIZE = 64  # the same for the screen of a wide search, which larger sizes do without
MAX_SHARDS = 4096


def wide_gamma_limit(n: int) -> int:
    """Return 1/ν of the floor of a wide search. A proof needs a γ below it, and often well below."""
    return 18 if is_fibonacci(n) and n >= 13 else 24
