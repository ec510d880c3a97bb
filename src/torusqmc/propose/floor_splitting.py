"""Public names of `torusqmc.floors.propose.splitting`, at their first path."""

from torusqmc.floors.propose.splitting import quick_floor

__all__ = ["quick_floor"]
