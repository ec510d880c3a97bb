"""The method `lattice`: a lattice is optimal, in the plane or at smoothness 2 (docs/theory/fibonacci.md)."""
