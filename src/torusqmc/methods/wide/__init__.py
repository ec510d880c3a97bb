"""The plane past γ = 6, where a cell need not be convex (docs/theory/wide.md)."""
