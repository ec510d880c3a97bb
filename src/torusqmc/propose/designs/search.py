"""A seeded search for a good set in any space (docs/designs.md). Nothing that it returns is proved."""

from collections.abc import Callable

from torusqmc.exact.witness import Witness
from torusqmc.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.propose.anneal import check_effort
from torusqmc.propose.designs.finish import finish
from torusqmc.propose.designs.landscape import Landscape
from torusqmc.propose.designs.lattices import LatticeSearch
from torusqmc.propose.designs.run import Run
from torusqmc.propose.designs.stages import Explorer
from torusqmc.propose.designs.symmetries import Start
from torusqmc.propose.lattices import checked_size
from torusqmc.space import Space

_LATTICE_SHARE = 0.2
_HOP_SHARE = 0.2
_LEAST_EVALUATIONS = 300  # with less work than this left, only lattices are searched
_LEAST_WORK = 5 * 10**6
_CLEAR_OF_NOISE = 10**4


def search_design(
    n: int,
    space: Space,
    *,
    seed: int = 0,
    effort: float = 1.0,
    progress: Callable[[float], None] | None = None,
) -> Witness:
    """Return a good set of 1 ≤ N ≤ 1024 points in any space, never worse than the best lattice that it met.

    The witness is in its closed cell, and a grid set or a lattice has the denominator N. It depends on the
    arguments alone. Time is at most proportional to `effort`. `progress` gets the share done.

    >>> search_design(13, Space.of(1, 2, smoothness=2), effort=0.1).generators()
    [1, 5]
    """
    n = checked_size(n, MAX_BEST_KNOWN_SIZE)
    check_effort(effort)
    run = Run(seed, int(effort * unit_budget(n, space.dimension)), progress)
    witness = Witness((), n, tuple(range(n))) if space.dimension == 1 else _search(n, space, run)
    if progress:
        progress(1.0)
    return witness


def unit_budget(n: int, dimension: int) -> int:
    """Return the work at effort 1. It falls steeply for tiny sets, and grows past N = 256 and past d = 8."""
    up_to_256 = min(25 * 10**8, 200_000 * (n * dimension) ** 2)
    return (up_to_256 + 25 * 10**6 * max(0, n - 256)) * max(8, dimension) // 8


def _search(n: int, space: Space, run: Run) -> Witness:
    lattices = LatticeSearch(n, space, run, run.budget)
    if n > 1 and run.budget > _LEAST_WORK:
        landscape = Landscape(n, space, run)
        if run.budget > _LEAST_EVALUATIONS * landscape.evaluation_work:
            lattices.improve(run.after(_LATTICE_SHARE))
            lattice = lattices.best()
            explorer = Explorer(landscape, space, lattice)
            if explorer.excess > _CLEAR_OF_NOISE * landscape.noise:
                finalists = explorer.tournament(run.after(1 - _HOP_SHARE))
                explorer.hop(finalists[0].best, finalists[0].start.images, run.after(0.5))
                explorer.hop(explorer.best, Start.without_symmetry(explorer.best.points).images, run.budget)
                most = min(2000, 20 + run.budget // 20 // landscape.evaluation_work)
                best = landscape.polished(explorer.best.points, most, landscape.noise / 16)
                return finish(best, lattice, explorer.at_lattice, landscape, space)
    lattices.improve(run.budget)
    return lattices.best().witness()
