"""Public names of `torusqmc.heuristics.designs.search`, at their first path."""

from torusqmc.heuristics.designs.search import search_design

__all__ = ["search_design"]
