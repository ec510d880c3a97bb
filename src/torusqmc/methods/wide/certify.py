"""The lemmas past γ = 6 on the way to a certificate (Lemmas 5 and 13)."""

from gmpy2 import mpq

from torusqmc.cells.bound import Evaluation
from torusqmc.cells.verdict import Closeness
from torusqmc.methods.plane.certify import served_kappa
from torusqmc.methods.shared.certify import CellLemmas
from torusqmc.methods.shared.reach import out_of_reach
from torusqmc.model.case import Case
from torusqmc.model.decimals import shortened
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def closeness(candidate: Witness, own: Evaluation, gamma: mpq) -> Closeness:
    """Lemma 13.2: bound the distance from the cell's minimiser by the modulus of Lemma 12."""
    if own.modulus is None or own.modulus <= 0:
        raise out_of_reach(Case(candidate.n, Space.of(gamma)))
    modulus = shortened(own.modulus)
    return Closeness(8 * (own.energy - own.bound) / (candidate.n * modulus), modulus)


LEMMAS = CellLemmas(closeness, served_kappa)
certify = LEMMAS.certify
