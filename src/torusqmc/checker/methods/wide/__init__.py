"""The method `wide`: the plane past γ = 6 (docs/theory/wide.md)."""
