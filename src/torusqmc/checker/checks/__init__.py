"""The checks that all methods share, and the order in which they run."""
