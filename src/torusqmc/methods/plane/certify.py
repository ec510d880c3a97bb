"""The plane's lemmas on the way to a certificate (Lemmas 5 and 10)."""

from gmpy2 import mpq

from torusqmc.cells.bound import Evaluation
from torusqmc.cells.verdict import Closeness
from torusqmc.errors import TorusError
from torusqmc.floors.floor import Floor
from torusqmc.methods.plane.threshold import convexity, kappa, threshold
from torusqmc.methods.shared.bounds import check_wide_enough
from torusqmc.methods.shared.certify import CellLemmas
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.witness import Witness
from torusqmc.stored.plan import Plan


def closeness(candidate: Witness, own: Evaluation, gamma: mpq) -> Closeness:
    """Lemma 10.2: bound the distance from the cell's minimiser by strong convexity."""
    if own.bound == own.energy:
        return Closeness(mpq(0))
    n = candidate.n
    modulus = convexity(n, 1 / gamma, own.energy * gamma)
    if modulus <= 0:
        raise TorusError(f"no bound on the coordinates of N = {n} at gamma = {gamma} follows from convexity")
    return Closeness(2 * (own.energy - own.bound) / (n * modulus), modulus)


def served_kappa(floor: Floor, plan: Plan, gamma: mpq, energy: mpq) -> mpq:
    """Lemma 5: return κ, or refuse unless the threshold and the screen kept every set up to `energy`."""
    needed = threshold(floor.claim, 1 / gamma, energy)
    check_wide_enough(plan.n, needed, plan.threshold, plan.screen_level, gamma, energy)
    return kappa(floor.claim, 1 / gamma, energy)


LEMMAS = CellLemmas(closeness, served_kappa, every_gamma_at=MAX_CONVEX_GAMMA)
certify = LEMMAS.certify
