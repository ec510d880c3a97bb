"""The cases in which the Fibonacci lattice is proved optimal at smoothness 2."""

SIZES = (5, 8, 13, 21, 34, 55)
REACH = 100  # the largest γ
