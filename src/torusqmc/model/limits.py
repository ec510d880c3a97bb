"""The sizes and weights that each method accepts."""

from torusqmc.model.symmetry import is_fibonacci

MAX_CONVEX_GAMMA = 6  # up to here every cell is convex
MAX_PROVED_SIZE = 144  # the search's integers are shown not to overflow up to here
MAX_EXHAUSTIVE_SIZE = 13  # 4.6 million classes; N = 14 has 56 million
MAX_BEST_KNOWN_SIZE = 1024  # a grid sum is below N⁶ ≤ 2⁶⁰
MAX_LATTICE_SIZE = 2**20  # past MAX_BEST_KNOWN_SIZE the library returns a rank-1 lattice
MAX_SHIPPED_FLOOR = 64  # a larger best-known set takes its gap from the floors that serve every size
MAX_SHIPPED_BOUND = 144  # the floor of a larger one of those is too large to ship
MAX_DESCENT_SIZE = 64  # the same for the screen of a wide search, which larger sizes do without
MAX_SHARDS = 4096
MAX_DIMENSION = 32  # of the sets that the package makes; the measures take any
MAX_SMOOTHNESS = 3
MAX_CUBE_SIZE = 13  # of a proof in three dimensions, whose screen is shown not to overflow up to here
MAX_EXHAUSTIVE_CUBE_SIZE = 8  # 70,000 classes; N = 9 has 4 million
MAX_CUBE_FLOOR = 32  # the largest set with a gap in three dimensions
MAX_SMOOTH_FLOOR = 34  # and in the plane at smoothness 2 or with two weights
SMOOTH_REACH = 100  # at smoothness 2, a lattice is proved optimal up to this γ
SMOOTH_SIZES = (5, 8, 13, 21, 34, 55)


def has_one_floor(n: int) -> bool:
    """Tell whether the floor of a wide search meets the lattice, and so serves γ ≤ 6 as well."""
    return is_fibonacci(n) and n >= 13


def wide_gamma_limit(n: int) -> int:
    """Return 1/ν of the floor of a wide search. A proof needs a γ below it, and often well below."""
    return 18 if has_one_floor(n) else 24


def out_of_reach(n: int, gamma: object, dimension: int = 2, smoothness: int = 1) -> str:
    """Say that no method proves a case, and how to get an answer all the same."""
    where, keys = "", ""
    if (dimension, smoothness) != (2, 1):
        where = f" in dimension {dimension} with smoothness {smoothness}"
        keys = f" dimensions={dimension} smoothness={smoothness}"
    listed = f"[{gamma}]" if "," in str(gamma) else gamma
    return (
        f"no method proves N = {n} at gamma = {gamma}{where}: move {n} from `sizes` to `best_known_sizes`, "
        f"as in --config 'sizes=[]' 'best_known_sizes=[{n}]' 'gammas=[{listed}]'{keys}"
    )
