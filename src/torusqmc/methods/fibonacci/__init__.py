"""The Fibonacci lattices, in the plane and at smoothness 2 (docs/theory/fibonacci.md)."""
