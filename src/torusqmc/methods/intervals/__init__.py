"""Which class is optimal on whole intervals of γ, in the plane (docs/theory/intervals.md)."""
