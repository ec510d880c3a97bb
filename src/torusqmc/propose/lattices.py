"""Public names of `torusqmc.heuristics.lattices`, at their first path."""

from torusqmc.heuristics.lattices.plane import good_lattice

__all__ = ["good_lattice"]
