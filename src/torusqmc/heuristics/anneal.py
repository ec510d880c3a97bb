"""A seeded heuristic search for classes of low grid sum. Nothing that it returns is proved.

Every move swaps two points that are a few ranks apart in x or in y. There are four stages.

1. Cut lattices. The first N points of a rank-1 lattice of N … 2N−2 points form a lattice with one
   seam. The rank orders of the best of them are annealed briefly, which heals the seam.
2. Random starts are annealed through their freezing point, in turn freely and under a half turn or a
   glide reflection, and then settle freely. A run needs some N³ sweeps to freeze well, so this stage
   drops out once its third of the work does not pay for one run: near N = 128 at effort 1.
3. The leading classes are reheated to just under melting, in rounds of fewer and longer runs.
4. The cheapest swaps of the leading classes are added, since those are seldom the end of a run.

The best cell at γ = 6 need not have the lowest grid sum. So the leading classes are taken in turn by
grid sum and by an estimate of the cell's minimum (anneal_pool.py).

Work is counted in sweeps of N moves, and the generator is our own, so a result depends on the
arguments alone.
"""

import logging
from collections.abc import Iterator
from itertools import cycle, islice
from numbers import Integral

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.heuristics.anneal_moves import Ranks, anneal, near_swaps
from torusqmc.heuristics.anneal_pool import Entry, entry_of, leaders
from torusqmc.heuristics.anneal_starts import cut_lattices, random_start, symmetries
from torusqmc.heuristics.chance import Ints, check_effort, seeded
from torusqmc.heuristics.lattices import checked_size
from torusqmc.model.grid import best_lattice
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import Permutation

_log = logging.getLogger(__name__)

MAX_KEEP = 1024

# The first and last temperature of a run, in units of N³ of grid sum.
FREEZE = (1.8, 0.9)
REHEAT = (1.5, 0.4)
SETTLE = (0.8, 0.1)

HEALING_SWEEPS = 30
RUNS_BY_ROUND = (96, 32, 10)
NEIGHBOURS = 16


def good_classes(n: int, *, seed: int = 0, effort: float = 1.0, keep: int = 64) -> list[Permutation]:
    """Return up to `keep` classes as least members, by rising grid sum, for 1 ≤ N ≤ 1024.

    The best rank-1 lattice always takes one of the places. Time is proportional to `effort`;
    1 stands for several seconds of one core from N = 20 on, and far less below.

    >>> good_classes(4)
    [(0, 1, 3, 2), (0, 1, 2, 3)]
    """
    n, random = checked_size(n, MAX_BEST_KNOWN_SIZE), seeded(seed)
    check_effort(effort)
    if not isinstance(keep, Integral) or not 1 <= keep <= MAX_KEEP:
        raise TorusError(f"keep must be an integer between 1 and {MAX_KEEP}, not {keep!r}")
    lattice = entry_of(np.array(best_lattice(n), dtype=np.int32))
    if n < 4:  # there is one class
        return [lattice.permutation()]

    sweeps = int(effort * _sweeps_at_unit_effort(n))
    lattice_runs = min(4 * n, sweeps // (4 * HEALING_SWEEPS))
    random_runs = sweeps // (3 * freezing_sweeps(n))
    reheating_sweeps = sweeps - lattice_runs * HEALING_SWEEPS - random_runs * freezing_sweeps(n)

    _log.info("annealing %d cut lattices and %d random starts", lattice_runs, random_runs)
    found = {lattice} | _from_cut_lattices(n, lattice_runs, random)
    found |= _from_random_starts(n, random_runs, freezing_sweeps(n), random)
    latest = found
    for runs in RUNS_BY_ROUND:  # a result replaces its start, or one family would fill the next round
        _log.info("reheating the %d leading classes", runs)
        latest = _reheated(leaders(latest, runs), reheating_sweeps // len(RUNS_BY_ROUND), random)
        found |= latest
    found = _with_neighbours(found, keep, visits=min(2 * keep, 4 + sweeps // 300))
    others = [entry for entry in leaders(found, keep) if entry != lattice]
    return [entry.permutation() for entry in sorted([lattice, *others[: keep - 1]])]


def freezing_sweeps(n: int) -> int:
    """Return the sweeps that a random start needs to freeze well."""
    return 50 + n**3 // 32


def sweep_cost(n: int) -> int:
    """Return the work of N moves. Its unit is about a nanosecond."""
    return n * (30 + 3 * n // 4)


def cheapest_swaps(ranks: Ranks) -> Iterator[Ranks]:
    """Yield the permutations that the cheapest swaps of near ranks give."""
    swaps = near_swaps(ranks)
    # Swaps that a symmetry relates tie and give one class, so one stands for each change.
    _, cheapest = np.unique(swaps[:, 0], return_index=True)
    for _, a, b in swaps[cheapest[:NEIGHBOURS]]:
        swapped = ranks.copy()
        swapped[a], swapped[b] = ranks[b], ranks[a]
        yield swapped


def _sweeps_at_unit_effort(n: int) -> int:
    """Divide an allowance, which falls steeply below N = 20 and doubles by 1024, by a sweep's cost."""
    allowance = 7 * 10**9 * min(n, 20) ** 6 // 20**6 * (1024 + n) // 1024
    return allowance // sweep_cost(n)


def _cool(
    ranks: Ranks, heat: tuple[float, float], sweeps: int, random: Ints, twin: Ranks | None = None
) -> Ranks:
    n = len(ranks)
    hot, cold = (int(temperature * n**3) for temperature in heat)
    anneal(ranks, np.arange(n, dtype=np.int32) if twin is None else twin, hot, cold, sweeps * n, random)
    return ranks


def _from_cut_lattices(n: int, runs: int, random: Ints) -> set[Entry]:
    starts = cut_lattices(n, sizes=min(n - 1, runs), count=runs)
    return {entry_of(_cool(ranks, SETTLE, HEALING_SWEEPS, random)) for ranks in starts}


def _from_random_starts(n: int, runs: int, sweeps: int, random: Ints) -> set[Entry]:
    found = set()
    for symmetry in islice(cycle(symmetries(n)), runs):
        frozen = _cool(random_start(symmetry, random), FREEZE, sweeps * 9 // 10, random, symmetry.in_x)
        found.add(entry_of(_cool(frozen, SETTLE, sweeps // 10, random)))
    return found


def _reheated(entries: list[Entry], sweeps: int, random: Ints) -> set[Entry]:
    return {entry_of(_cool(entry.ranks(), REHEAT, sweeps // len(entries), random)) for entry in entries}


def _with_neighbours(entries: set[Entry], keep: int, visits: int) -> set[Entry]:
    """Add the cheapest swaps of the leading classes, best first, for at most `visits` classes."""
    visited: set[Entry] = set()
    for _ in range(visits):
        leading = leaders(entries, keep)
        entry = next((entry for entry in leading if entry not in visited), None)
        if entry is None:
            break
        visited.add(entry)
        entries = {*leading, *map(entry_of, cheapest_swaps(entry.ranks()))}
    return entries
