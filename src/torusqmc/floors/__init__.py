"""Lower bounds on the energy of every set. `propose` finds a spline in floats, and the rest is exact."""
