"""The methods `latin` and `grid`: the best Latin designs of two factors (docs/theory/latin.md)."""
