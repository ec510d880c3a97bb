"""The least energy in a cell: `minimize` and `select` propose in floats, and the rest decides exactly."""
