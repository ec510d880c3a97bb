"""Public names of `torusqmc.floors.solve`, at their first path."""

from torusqmc.floors.solve import quick_floor

__all__ = ["quick_floor"]
