"""The plane for all γ ≤ 6, where every cell is convex (docs/theory/plane.md)."""
