"""Public names of `torusqmc.heuristics.classes`, at their first path."""

from torusqmc.heuristics.classes import contenders, polish_classes

__all__ = ["contenders", "polish_classes"]
