"""The best Latin designs of two factors, as shortest paths over sets of levels (docs/theory/latin.md)."""
