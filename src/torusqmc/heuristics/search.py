"""A seeded search for a good set at any γ (docs/heuristic.md). Nothing that it returns is proved."""

from collections.abc import Callable

from gmpy2 import mpq

from torusqmc.heuristics.chance import check_effort, seeded
from torusqmc.heuristics.finish import finish
from torusqmc.heuristics.lattices import checked_size
from torusqmc.heuristics.polish import Placed, float_mu
from torusqmc.heuristics.search_run import Run
from torusqmc.heuristics.search_stages import (
    freeze_random_starts,
    heal_cut_lattices,
    hop_between_minima,
    reheat_leaders,
    try_cheapest_swaps,
)
from torusqmc.heuristics.search_tilings import good_tilings
from torusqmc.model.grid import best_lattice
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.witness import Witness

HEALING_SHARE = 0.4
_REPORT_EVERY = 10**8
_TILINGS = 6
_LAYINGS = 4  # of one tiling, each with another tile or other defects
_HOPPING_SIZE = 128  # past this, hops of N² a step are too few to get far


def search_set(
    n: int, gamma: mpq, *, seed: int = 0, effort: float = 1.0, progress: Callable[[float], None] | None = None
) -> Witness:
    """Return a good set of 1 ≤ N ≤ 1024 points at any γ > 0, never worse than the best rank-1 lattice.

    The witness is in its closed cell, which is the least of its class, and a grid set is `Witness.grid`.
    It depends on the arguments alone. Time is proportional to `effort`. `progress` gets the share done.

    >>> search_set(5, mpq(12)) == Witness.grid((0, 2, 4, 1, 3))
    True
    """
    n, mu, random = checked_size(n, MAX_BEST_KNOWN_SIZE), float_mu(gamma), seeded(seed)
    check_effort(effort)
    budget, reported = int(effort * unit_budget(n)), 0

    def report(_: int) -> None:
        nonlocal reported
        if progress and run.spent >= reported + _REPORT_EVERY:
            reported = run.spent
            progress(min(0.99, run.spent / max(1, budget)))

    run = Run(n, mu, random, report)
    _explore(run, budget, with_tilings=gamma > 12)
    witness = finish(run.leaders(1)[0].placed, gamma)
    if progress:
        progress(1.0)
    return witness


def unit_budget(n: int) -> int:
    """Return the work at effort 1. It falls steeply below N = 48, and grows past N = 256."""
    return 24 * 10**8 * min(n, 48) ** 3 // 48**3 + 25 * 10**6 * max(0, n - 256)


def _explore(run: Run, budget: int, with_tilings: bool) -> None:
    """Run the stages. What one leaves of its share goes to the next."""
    n = run.n
    run.polish(Placed.on_grid(best_lattice(n)))
    run.spend(n * (3000 + 10 * n))
    if n == 1:
        return
    if with_tilings:
        _lay_tilings(run, budget // 2)
    is_convex = run.mu >= 1 / 6
    hopping = 0 if is_convex else 0.4 if n <= _HOPPING_SIZE else 0.1
    start, annealing = run.spent, (1 - hopping) * max(0, budget - run.spent)
    heal_cut_lattices(run, start + int(HEALING_SHARE * annealing))
    freeze_random_starts(run, start + int(0.6 * annealing))
    reheat_leaders(run, start + int(0.92 * annealing))
    try_cheapest_swaps(run, start + int(annealing))
    if not is_convex:
        hop_between_minima(run, budget)


def _lay_tilings(run: Run, limit: int) -> None:
    """Search for the tile of each promising tiling, and polish the tiled sets."""
    for place, tiling in enumerate(good_tilings(run.n, run.mu, _TILINGS)):
        tiles = Run(tiling.size, tiling.tile_mu(run.mu), run.random, run.spend)
        share = (limit >> (place + 1)) * unit_budget(tiling.size) // unit_budget(run.n)
        _explore(tiles, share, with_tilings=False)
        for tile in (tiles.leaders(2) * _LAYINGS)[:_LAYINGS]:
            run.polish(tiling.laid(tile.placed, run.n, run.random))
            if run.spent >= limit:
                return
