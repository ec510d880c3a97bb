"""From a tight floor under a lattice at smoothness 2 to its exact optimality (Lemmas 24 and 25)."""

from collections.abc import Callable
from math import lcm

import numpy as np
from gmpy2 import mpq

from torusqmc.cells.hessian import laplacian, norm_bound
from torusqmc.discrepancy.energy import exact_square
from torusqmc.floors.cross import LATTICE_WIDTH
from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import tight_floor
from torusqmc.floors.spline import least_slack, piece_controls
from torusqmc.methods.chain import File
from torusqmc.methods.fibonacci.certify import does_not_close, lattice_certificate
from torusqmc.methods.fibonacci.limits import SMOOTH_REACH
from torusqmc.methods.fibonacci.pairs import leaves_only, pair_costs
from torusqmc.methods.parts import Inputs
from torusqmc.model.case import Case
from torusqmc.model.decimals import root_up
from torusqmc.model.grid import best_lattice
from torusqmc.model.kernel import kernel_value
from torusqmc.model.space import Space
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate

_NU = mpq(1, 156)
_CUTS = (mpq(1, 8192), mpq(1, 128), mpq(1, 8))
_SMALL_CUTS = (mpq(1, 512), mpq(1, 64), mpq(1, 8), mpq(1, 2))  # up to N = 8, where pieces are long
_SQUARINGS = 16  # the least eigenvalue is about 1/N² of the norm, so the norm needs five digits


def floor(case: Case) -> Floor:
    """Return the floor that serves every γ in reach. Lemma 25 needs its gap to fall like 1/N⁶."""
    cuts = _CUTS if case.n > 8 else _SMALL_CUTS
    return tight_floor(case.n, _NU, cuts, min(1e-14, 3e-5 / case.n**6), smoothness=2, width=LATTICE_WIDTH)


def certify(inputs: Inputs) -> Certificate:
    """Claim that the lattice is exactly optimal, here and at all weights in reach."""
    n, reach = inputs.case.n, mpq(SMOOTH_REACH)
    radius = prove_lattice(Floor.read(inputs.one(File.FLOOR), n), best_lattice(n), reach)
    return lattice_certificate(inputs, reach, radius=radius)


def prove_lattice(floor: Floor, lattice: Permutation, reach: mpq) -> mpq:
    """Return the radius ρ with which the lattice is the only optimum at every γ ≤ `reach`, or refuse."""
    n, slack = floor.n, lattice_slack(floor, lattice)
    radius = root_up(45 * n * n * slack / (1 / reach - floor.nu), 40)
    if not (
        2 * n * radius <= 1
        and least_curvature(lattice, 1 / reach) > remainder(n, 1 / reach, radius)
        and leaves_only(lattice, pair_costs(n, box_cost(floor, radius), slack))
    ):
        raise does_not_close(n)
    return radius


def lattice_slack(floor: Floor, lattice: Permutation) -> mpq:
    """Return Δ, by which Σ K at the lattice exceeds the floor."""
    nu = floor.nu
    return (floor.n * nu) ** 2 * exact_square(
        Witness.grid(lattice), Space.of(1 / nu, 2, 2)
    ) - floor.kernel_bound


def box_cost(floor: Floor, radius: mpq) -> Callable[[int, int], mpq]:
    """Return a lower bound on K − p within `radius` of (a/N, b/N) on each axis, for a and b from 1 to N/2."""
    n, width = floor.n, 2 * floor.n * radius
    around = {a: piece_controls(n, 2 * a - 1, 1 - width, mpq(1), 2) for a in range(1, n // 2 + 1)}
    for a in range(1, (n + 1) // 2):  # past 1/2 the function repeats itself in reverse
        around[a] += piece_controls(n, 2 * a, mpq(0), width, 2)

    def cost(a: int, b: int) -> mpq:
        least = least_slack(floor.terms, [around[a], around[b]], floor.coefficients, floor.denominator)
        return mpq(least, floor.denominator)

    return cost


def least_curvature(permutation: Permutation, mu: mpq) -> mpq:
    """Return a lower bound on half the energy's Hessian at a grid set, on displacements with mean zero."""
    n = len(permutation)
    s, t = (
        np.subtract.outer(ranks, ranks).astype(object) % n * mpq(1, n) for ranks in (range(n), permutation)
    )
    # k₂″ = −k₁ and k₂′ = −t(1 − t)(1 − 2t)/12
    along_x = laplacian(-kernel_value(s, 1) * (mu + kernel_value(t, 2)))
    along_y = laplacian(-kernel_value(t, 1) * (mu + kernel_value(s, 2)))
    across = laplacian(s * (1 - s) * (1 - 2 * s) * t * (1 - t) * (1 - 2 * t) / 144)
    half_hessian = np.block([[along_x, across], [across, along_y]])
    scale = lcm(*(int(entry.denominator) for entry in half_hessian.flat))
    whole = np.frompyfunc(int, 1, 1)(half_hessian * scale)
    largest = norm_bound(whole, 0)
    centring = np.kron(np.identity(2, int), laplacian(np.ones((n, n), int))).astype(object)
    return mpq(n * largest - norm_bound(largest * centring - n * whole, _SQUARINGS), n * scale)


def remainder(n: int, mu: mpq, radius: mpq) -> mpq:
    """Return the most that the terms past the Hessian take off the curvature, within the radius."""
    return n * radius * (mu + mpq(1, 180)) / 6
