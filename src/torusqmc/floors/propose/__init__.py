"""The solvers that propose a floor's spline, in floats. A poor proposal only gives a low bound."""
