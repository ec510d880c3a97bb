"""Three dimensions (docs/cube.md)."""
