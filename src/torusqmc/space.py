"""Public names of `torusqmc.model.space`, at their first path."""

from torusqmc.model.space import Space, parse_space

__all__ = ["Space", "parse_space"]
