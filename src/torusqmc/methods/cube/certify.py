"""The lemmas of three dimensions on the way to a certificate (Lemmas 20 and 21)."""

from gmpy2 import mpq

from torusqmc.cells.bound import Evaluation
from torusqmc.cells.verdict import Closeness
from torusqmc.floors.floor import Floor
from torusqmc.methods.cube.bounds import cube_distance, cube_kappa, cube_threshold
from torusqmc.methods.shared.bounds import check_wide_enough
from torusqmc.methods.shared.certify import CellLemmas
from torusqmc.model.witness import Witness
from torusqmc.stored.plan import Plan


def closeness(candidate: Witness, own: Evaluation, gamma: mpq) -> Closeness:
    """Lemma 20.3: bound the distance from the cell's minimiser."""
    excess = own.energy - own.bound
    return Closeness(cube_distance(candidate, gamma, excess) if excess else mpq(0))


def served_kappa(floor: Floor, plan: Plan, gamma: mpq, energy: mpq) -> mpq:
    """Lemma 21: return κ, or refuse unless the threshold and the screen kept every set up to `energy`."""
    needed = cube_threshold(floor, gamma, energy)
    check_wide_enough(plan.n, needed, plan.threshold, plan.screen_level, gamma, energy)
    return cube_kappa(floor, gamma, energy)


certify = CellLemmas(closeness, served_kappa).certify
