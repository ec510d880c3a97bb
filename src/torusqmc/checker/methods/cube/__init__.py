"""The methods `pruned` and `exhaustive` in three dimensions (docs/cube.md)."""
