"""From a tight floor under a lattice to its exact optimality (docs/theory/fibonacci.md, Lemmas 24 and 25)."""

from collections.abc import Iterator
from math import lcm

import numpy as np
from gmpy2 import mpq

from torusqmc.cells.hessian import laplacian, norm_bound
from torusqmc.discrepancy.energy import exact_square
from torusqmc.errors import TorusError
from torusqmc.floors.floor import Floor
from torusqmc.floors.spline import fold, least_slack, piece_controls
from torusqmc.model.decimals import root_up
from torusqmc.model.kernel import kernel_value
from torusqmc.model.space import Space
from torusqmc.model.symmetry import Permutation, images
from torusqmc.model.witness import Witness

_SQUARINGS = 16  # the least eigenvalue is about 1/N² of the norm, so the norm needs five digits
_MAX_NODES = 10**5


def prove_lattice(floor: Floor, lattice: Permutation, reach: mpq) -> mpq:
    """Return the radius ρ with which the lattice is the only optimum at every γ ≤ `reach`, or refuse."""
    n, slack = floor.n, lattice_slack(floor, lattice)
    radius = root_up(45 * n * n * slack / (1 / reach - floor.nu), 40)
    if not (
        2 * n * radius <= 1
        and least_curvature(lattice, 1 / reach) > remainder(n, 1 / reach, radius)
        and set(cheap_permutations(box_costs(floor, radius), slack)) <= set(images(lattice))
    ):
        raise TorusError(
            f"the floor of N = {n} at smoothness 2 does not close: "
            f"move {n} from `sizes` to `best_known_sizes`"
        )
    return radius


def lattice_slack(floor: Floor, lattice: Permutation) -> mpq:
    """Return Δ, by which Σ K at the lattice exceeds the floor."""
    nu = floor.nu
    return (floor.n * nu) ** 2 * exact_square(
        Witness.grid(lattice), Space.of(1 / nu, 2, 2)
    ) - floor.kernel_bound


def box_costs(floor: Floor, radius: mpq) -> list[list[mpq]]:
    """Return at [a][b] a lower bound on K − p within `radius` of (a/N, b/N) on each axis, for a, b > 0."""
    n, width = floor.n, 2 * floor.n * radius
    around = {a: piece_controls(n, 2 * a - 1, 1 - width, mpq(1), 2) for a in range(1, n // 2 + 1)}
    for a in range(1, (n + 1) // 2):  # past 1/2 the function repeats itself in reverse
        around[a] += piece_controls(n, 2 * a, mpq(0), width, 2)
    least = {}
    for a in around:
        for b in range(1, a + 1):
            bound = least_slack(floor.terms, [around[a], around[b]], floor.coefficients, floor.denominator)
            least[a, b] = least[b, a] = mpq(max(0, bound), floor.denominator)
    folded = [fold(2 * a, n) // 2 for a in range(n)]
    return [[least.get((a, b), mpq(0)) for b in folded] for a in folded]


def cheap_permutations(costs: list[list[mpq]], slack: mpq) -> Iterator[Permutation]:
    """Yield every permutation with σ₀ = 0 whose ordered pairs cost at most `slack` in all."""
    n = len(costs)
    prefixes: list[tuple[Permutation, mpq]] = [((0,), mpq(0))]
    for _ in range(_MAX_NODES):
        if not prefixes:
            return
        prefix, spent = prefixes.pop()
        if len(prefix) == n:
            yield prefix
        for value in set(range(n)) - set(prefix):
            added = 2 * sum(costs[len(prefix) - i][(value - rank) % n] for i, rank in enumerate(prefix))
            if spent + added <= slack:
                prefixes.append(((*prefix, value), spent + added))
    raise TorusError(f"the floor of N = {n} at smoothness 2 leaves too many permutations")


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
