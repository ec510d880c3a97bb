"""The methods `pruned` and `exhaustive` in three dimensions (docs/theory/cube.md)."""
