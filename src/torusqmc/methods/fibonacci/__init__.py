"""The Fibonacci lattices at smoothness 2 (docs/smoothness.md)."""
