"""From a polished set to a witness that is no worse, exactly, than the best lattice."""

import numpy as np

from torusqmc.cells.minimize import Floats
from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.designs.landscape import Design, Landscape
from torusqmc.heuristics.designs.lattices import Tiling
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

# A smaller error is more sensitive to rounding.
_DENOMINATOR_BITS = {1: 30, 2: 40, 3: 40}


def finish(best: Design, lattice: Tiling, at_lattice: Design, landscape: Landscape, space: Space) -> Witness:
    """Round a set, to the grid if that is no worse. Return the lattice unless the set is better."""
    n = landscape.n
    fine = n << _DENOMINATOR_BITS[space.smoothness] - n.bit_length()
    on_grid, off_grid = (landscape.evaluated(_rounded(best.points, scale) / scale) for scale in (n, fine))
    is_grid = on_grid.energy <= off_grid.energy + landscape.noise
    (energy, points), denominator = (on_grid, n) if is_grid else (off_grid, fine)
    gain = at_lattice.energy - energy
    if gain <= landscape.noise:
        return lattice.witness()
    witness = Witness.at(_rounded(points, denominator).T.tolist(), denominator)
    is_clear = landscape.is_faithful and gain > 2 * landscape.error_bound
    return witness if is_clear or exact_square(witness, space) < lattice.exact_square() else lattice.witness()


def _rounded(points: Floats, denominator: int) -> Floats:
    """Return the numerators of the set with its first point at the origin."""
    return np.rint((points - points[:, :1]) * denominator) % denominator
