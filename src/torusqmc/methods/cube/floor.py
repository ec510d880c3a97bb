"""The floor of a search in three dimensions."""

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import split_floor
from torusqmc.model.case import Case


def floor(case: Case) -> Floor:
    """Return the floor with the least ν that Lemma 21 allows."""
    gamma = mpq(case.space.gamma)
    return split_floor(case.n, (mpq(1, 12) - gamma / 576, mpq(1), gamma))
