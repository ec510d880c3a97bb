"""The methods `pruned` and `exhaustive` in the plane, for γ ≤ 6 (docs/theory/plane.md)."""
