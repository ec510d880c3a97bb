"""Public names of `torusqmc.heuristics.classes`, at their first path."""

from torusqmc.heuristics.classes import good_classes

__all__ = ["good_classes"]
