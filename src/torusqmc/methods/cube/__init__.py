"""Three dimensions (docs/theory/cube.md)."""
