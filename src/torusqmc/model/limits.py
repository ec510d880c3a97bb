"""The limits that more than one part of the package shares. A method's own are in its folder."""

from fractions import Fraction

MAX_CONVEX_GAMMA = 6  # up to here every cell is convex
LARGEST_WITH_FULL_RANGE = 34  # past it, a search of the plane serves only the γ that are asked for
LEAST_REACH = Fraction(3, 2)  # a narrower range would save little, and miss the wrap-around discrepancy
MAX_PROVED_SIZE = 144  # the search's integers are shown not to overflow up to here
MAX_BEST_KNOWN_SIZE = 1024  # a grid sum is below N⁶ ≤ 2⁶⁰
MAX_LATTICE_SIZE = 2**20  # past MAX_BEST_KNOWN_SIZE the library returns a rank-1 lattice
MAX_DIMENSION = 32  # of the sets that are searched for and checked; the measures take any
MAX_LATTICE_DIMENSION = 100  # past MAX_DIMENSION, too, the library returns a rank-1 lattice
MAX_SMOOTHNESS = 3
MAX_LEVELS = 1024  # of one factor
MAX_SMOOTH_FLOOR = 34  # the largest set with a gap in the plane at smoothness 2, or with two weights
