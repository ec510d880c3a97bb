"""A seeded search for a good set in any space (docs/designs.md). Nothing that it returns is proved."""

from collections.abc import Callable
from typing import NamedTuple

from torusqmc.heuristics.chance import check_effort
from torusqmc.heuristics.designs.finish import finish
from torusqmc.heuristics.designs.landscape import Landscape, evaluation_work
from torusqmc.heuristics.designs.lattices import LatticeSearch
from torusqmc.heuristics.designs.resized import resized_lattices
from torusqmc.heuristics.designs.run import Run
from torusqmc.heuristics.designs.stages import Explorer
from torusqmc.heuristics.designs.symmetries import Start
from torusqmc.heuristics.lattices import checked_size
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


class _Shares(NamedTuple):
    """What each stage may take of the work that is left. The hops get the rest."""

    lattices: float
    resized: float
    tournament: float


_SMALL, _LARGE = _Shares(0.1, 0.15, 0.8), _Shares(0.2, 0.5, 0.9)
_SMALL_SIZE = 64
# Only lattices are searched with less work than these two, or if rounding would hide the other sets' order.
_LEAST_WORK, _LEAST_EVALUATIONS = 2 * 10**6, 150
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
    up_to_256 = min(22 * 10**8, 200_000 * max(16, n * dimension) ** 2)
    return (up_to_256 + 22 * 10**6 * max(0, n - 256)) * max(8, dimension) // 8


def _search(n: int, space: Space, run: Run) -> Witness:
    lattices = LatticeSearch(n, space, run, run.budget)
    if n > 2 and run.budget > _LEAST_WORK + _LEAST_EVALUATIONS * evaluation_work(n, space.dimension):
        shares = _SMALL if n <= _SMALL_SIZE else _LARGE
        lattices.improve(run.after(shares.lattices))
        explorer = Explorer(Landscape(n, space, run), space, lattices.best())
        if explorer.excess > _CLEAR_OF_NOISE * explorer.landscape.noise:
            return _explore(explorer, shares)
    lattices.improve(run.budget)
    return lattices.best().witness()


def _explore(explorer: Explorer, shares: _Shares) -> Witness:
    landscape, space, run = explorer.landscape, explorer.space, explorer.run
    resized = resized_lattices(landscape, space, explorer.lattice, run.after(shares.resized))
    winner = explorer.tournament(resized, run.after(shares.tournament))
    explorer.hop(winner.best, winner.start.images, run.after(0.4))
    explorer.hop(explorer.best, Start.without_symmetry(explorer.best.points).images, run.budget)
    most = min(2000, 10 + run.budget // 40 // landscape.evaluation_work)
    best = landscape.refined(explorer.best, most, landscape.noise / 16)
    return finish(best, explorer.lattice, explorer.at_lattice, landscape, space)
