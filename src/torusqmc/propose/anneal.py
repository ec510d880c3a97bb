"""Public names of `torusqmc.heuristics.anneal`, at their first path."""

from torusqmc.heuristics.anneal import good_classes

__all__ = ["good_classes"]
