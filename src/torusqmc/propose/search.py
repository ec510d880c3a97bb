"""Public names of `torusqmc.heuristics.search`, at their first path."""

from torusqmc.heuristics.search import search_set

__all__ = ["search_set"]
