"""The annealer of designs, which visits one axis at a time (docs/theory/designs.md#the-search)."""
