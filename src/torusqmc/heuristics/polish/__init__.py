"""The energy of a set in floats, the descent to a local minimum, and the rounding of that."""
