"""Good lattices. They need neither a polish nor the points themselves, so they also serve on their own."""

from torusqmc.heuristics.lattices.continued_fractions import good_lattice, lattice_energy

__all__ = ["good_lattice", "lattice_energy"]
