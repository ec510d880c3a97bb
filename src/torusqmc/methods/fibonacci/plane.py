"""From a tight floor under a lattice of the plane to its exact optimality (Lemma 27)."""

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.fibonacci.certify import does_not_close, lattice_certificate
from torusqmc.methods.fibonacci.limits import PLANE_REACH
from torusqmc.methods.fibonacci.pairs import leaves_only, pair_costs
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.floor import solved
from torusqmc.methods.plane.limits import ONE_FLOOR_REACH
from torusqmc.methods.plane.threshold import kappa
from torusqmc.model.case import Case
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.symmetry import Permutation
from torusqmc.stored.certificate import Certificate


def floor(case: Case) -> Floor:
    """Return the floor that serves every γ in reach."""
    return solved(case.n, mpq(1, ONE_FLOOR_REACH))


def certify(inputs: Inputs) -> Certificate:
    """Claim that the lattice is exactly optimal, here and at every γ in reach."""
    n, reach = inputs.case.n, mpq(PLANE_REACH)
    factor = prove_lattice(Floor.read(inputs.one(File.FLOOR), n), best_lattice(n), reach)
    return lattice_certificate(inputs, reach, kappa=factor)


def prove_lattice(floor: Floor, lattice: Permutation, reach: mpq) -> mpq:
    """Return the κ with which the lattice is the only optimum at every γ ≤ `reach`, or refuse."""
    energy = grid_energy(lattice)
    factor = kappa(floor.claim, 1 / reach, energy)
    costs = pair_costs(floor.n, lambda a, b: floor.slack((a, b)), (energy - floor.bound) / factor)
    if least_curvature(lattice, 1 / reach) <= 0 or not leaves_only(lattice, costs):
        raise does_not_close(floor.n)
    return factor


def least_curvature(lattice: Permutation, mu: mpq) -> mpq:
    """Return the m of Lemma 27."""
    n = len(lattice)
    products = [mpq((2 * h - n) * (2 * lattice[h] - n), 4 * n * n) for h in range(1, n)]
    return mu - mpq(1, 24) - (abs(sum(products)) + sum(map(abs, products))) / (2 * n)
