"""The Fibonacci lattices at smoothness 2 (docs/theory/fibonacci.md)."""
