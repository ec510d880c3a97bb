"""The cases in which the method proves the Fibonacci lattice optimal."""

PLANE_SIZES = (233, 377, 610, 987)  # the walk proves the smaller ones
PLANE_REACH = 12  # the largest γ

SMOOTH_SIZES = (5, 8, 13, 21, 34, 55, 89, 144)
SMOOTH_REACH = 100
