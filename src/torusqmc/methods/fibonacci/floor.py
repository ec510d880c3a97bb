"""The floor that all but meets the Fibonacci lattice at smoothness 2."""

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import tight_floor
from torusqmc.model.case import Case

_NU = mpq(1, 156)
_CUTS = (mpq(1, 512), mpq(1, 64), mpq(1, 8), mpq(1, 2))


def floor(case: Case) -> Floor:
    """Return the floor that serves every γ in reach."""
    n = case.n
    return tight_floor(n, _NU, _CUTS, 1e-10 / n**2, smoothness=2)
