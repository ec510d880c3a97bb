"""The method `lattice`: a lattice is optimal at smoothness 2 (docs/theory/fibonacci.md)."""
