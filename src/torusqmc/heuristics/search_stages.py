"""The stages of a search. Each adds polished sets to the run's pool until the run has spent `limit`."""

from itertools import cycle

from torusqmc.heuristics.anneal import (
    FREEZE,
    HEALING_SWEEPS,
    REHEAT,
    SETTLE,
    cheapest_swaps,
    freezing_sweeps,
    sweep_cost,
)
from torusqmc.heuristics.anneal_starts import cut_lattices, random_start, symmetries
from torusqmc.heuristics.chance import EXPONENTIAL, Ints, draw
from torusqmc.heuristics.polish import Placed
from torusqmc.heuristics.search_run import Run, level_of

_RUNS_BY_ROUND = (48, 16, 6)
_HOPS = 200  # in one walk
_HOPPING_HEAT = 1 / 144  # over N, in energy; that is N³ of grid sum


def heal_cut_lattices(run: Run, limit: int) -> None:
    """Anneal the seams of the best lattices of N … 2N−2 points, cut to N."""
    n = run.n
    sizes = min(n - 1, 1 + (limit - run.spent) // (3000 * n))
    starts = cut_lattices(n, sizes, count=min(4 * n, 1 + limit // (HEALING_SWEEPS * sweep_cost(n))))
    run.spend(n * sizes * 400 + min(n * sizes // 6, 8192) * 10_000)
    for ranks in starts:
        run.cool(ranks, SETTLE, HEALING_SWEEPS)
        if run.spent >= limit:
            return


def freeze_random_starts(run: Run, limit: int) -> None:
    """Anneal random permutations, in turn freely and under each symmetry, while a whole run is paid for."""
    sweeps = freezing_sweeps(run.n)
    for symmetry in cycle(symmetries(run.n)):
        if run.spent + sweeps * sweep_cost(run.n) > limit:
            return
        ranks = random_start(symmetry, run.random)
        run.spend(50_000)
        run.cool(ranks, FREEZE, sweeps * 9 // 10, symmetry.in_x)
        run.cool(ranks, SETTLE, sweeps // 10)


def reheat_leaders(run: Run, limit: int) -> None:
    """Reheat the best sets to just under melting, in rounds of fewer and longer runs."""
    latest = run.leaders(_RUNS_BY_ROUND[0])
    for done, most in enumerate(_RUNS_BY_ROUND):
        sweeps = (limit - run.spent) // ((len(_RUNS_BY_ROUND) - done) * sweep_cost(run.n) * 5 // 4)
        starts = latest[: max(0, min(most, sweeps // (4 * HEALING_SWEEPS)))]
        ends = [run.cool(start.placed.permutation(), REHEAT, sweeps // len(starts)) for start in starts]
        # A result replaces its start, or one family would fill the next round.
        by_level = {level_of(end): end for end in ends}
        latest = [by_level[level] for level in sorted(by_level)] or latest


def try_cheapest_swaps(run: Run, limit: int) -> None:
    """Polish the neighbours of the best sets, since those are seldom the end of a run."""
    visited: set[int] = set()
    while run.spent < limit:
        level = min(run.pool.keys() - visited, default=None)
        if level is None:
            return
        visited.add(level)
        run.spend(4 * run.n * (run.n + 1000))
        for ranks in cheapest_swaps(run.pool[level].placed.permutation()):
            if run.spent < limit:
                run.polish(Placed.on_grid(ranks))


def hop_between_minima(run: Run, limit: int) -> None:
    """Walk from the best sets by kicking and polishing, with Metropolis's rule on the polished energy."""
    while run.spent < limit:
        for current in run.leaders(8):
            for hop in range(_HOPS):
                if run.spent >= limit:
                    return
                run.spend(40_000)
                # A set with a symmetry may be a saddle, which a slight shake shows.
                found = run.polish(
                    _kicked(current.placed, run.random) if hop else current.placed.shaken(0.2, run.random)
                )
                allowed = EXPONENTIAL[draw(1, run.random)[0] % len(EXPONENTIAL)] / 256 * _HOPPING_HEAT / run.n
                if found.energy < current.energy + allowed:
                    current = found


def _kicked(placed: Placed, random: Ints) -> Placed:
    """Shake every point, move one anywhere, or swap a coordinate between points a few ranks apart."""
    n = placed.ranks.shape[1]
    kind, axis, rank, apart, x, y = draw(6, random).tolist()
    if kind % 4 == 0:
        return placed.shaken(0.5 + 1.5 * x / 2**30, random)
    coordinates, order = placed.coordinates(), placed.ranks[axis % 2].argsort()
    a, b = order[rank % n], order[(rank + 1 + apart % 3) % n]
    if kind % 8 == 1:
        coordinates[:, a] = x / 2**30, y / 2**30
    else:
        coordinates[axis % 2, [a, b]] = coordinates[axis % 2, [b, a]]
    return Placed.at(coordinates)
