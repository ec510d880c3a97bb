"""A tabu search on levels. A step makes the best swap, even uphill, and holds its coordinates for a while.

After each period the walk goes home, to the best design of the last accepted period, and is kicked.
Every swap is made together with its images under a symmetry, but priced without them.
"""

from math import inf

from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns.level_table import FREED, LEVEL, NOBODY, TABLE_SOURCES, best_move, move
from torusqmc.heuristics.moves.random_compiled import RANDOM_SOURCES, below, tolerance
from torusqmc.jit import kernel

BEST, HOME, LOCAL, LAYERS = range(2, 6)  # further layers of `cells`: the levels of three designs
NEXT_AXIS, MIRRORS, NEXT_RUN = range(3)  # the rows of `symmetry`
NEVER = 2**62  # the step that frees a coordinate which must stay
_MOST_KICKS = 4


@register_jitable
def _copy(cells: Ints, target: int, source: int) -> None:
    for axis in range(cells.shape[1]):
        for k in range(cells.shape[2]):
            cells[target, axis, k] = cells[source, axis, k]


@register_jitable
def _plan_kick(cells: Ints, levels: Ints, given: int, n: int, kicks: Ints, random: Ints) -> int:
    """List swaps as an axis and two runs, and count them: a few at random, or all between two levels."""
    whole, axis, count = below(random, 3) == 0, below(random, len(levels)), 0
    if whole:
        a, b, others = below(random, levels[axis]), below(random, levels[axis]), 0
        for i in range(given, n):
            kicks[count, 0], kicks[count, 1], kicks[others, 2] = axis, i, i
            count, others = count + (cells[LEVEL, axis, i] == a), others + (cells[LEVEL, axis, i] == b)
        if a != b:
            return min(count, others)
    count = 1 + below(random, _MOST_KICKS)
    for kick in range(count):
        kicks[kick, 0] = below(random, len(levels))
        kicks[kick, 1], kicks[kick, 2] = given + below(random, n - given), given + below(random, n - given)
    return count


@kernel(
    "f8(f8[:, ::1], f8[:, ::1], f8[:, :, :, ::1], f8[:, :, ::1], f8[:, :, ::1], i8[:, :, ::1], "
    "i8[:, :, ::1], i8[:, :, ::1], i8[::1], i8[:, ::1], i8[::1], i8[:, ::1], "
    "i8, i8, i8, i8, i8, f8, f8, i8[::1])",
    *RANDOM_SOURCES,
    *TABLE_SOURCES,
)
def walk(
    pairs: Floats,
    rows: Floats,
    tables: Floats,
    between: Floats,
    alone: Floats,
    cells: Ints,
    members: Ints,
    sizes: Ints,
    levels: Ints,
    symmetry: Ints,
    scanned: Ints,
    kicks: Ints,
    given: int,
    steps: int,
    reach: int,
    tenure: int,
    period: int,
    heat: float,
    noise: float,
    random: Ints,
) -> float:
    """Return the most that the energy fell, and leave the levels of that design in the layer BEST."""
    n, pending = len(pairs), 0
    energy, lowest, home, local = 0.0, 0.0, 0.0, inf
    for step in range(steps):
        if step % period == period - 1:
            if local < home + heat * tolerance(random):
                home = local
                _copy(cells, HOME, LOCAL)
            for axis in range(len(levels)):
                for i in range(given, n):
                    new = cells[HOME, axis, i]
                    if new != cells[LEVEL, axis, i]:
                        move(pairs, rows, tables, between, alone, cells, members, sizes, levels, axis, i, new)
            energy, local, pending = home, inf, _plan_kick(cells, levels, given, n, kicks, random)
        if pending:
            pending -= 1
            axis, i, j = kicks[pending, 0], kicks[pending, 1], kicks[pending, 2]
            new, can_move = cells[LEVEL, axis, j], max(cells[FREED, axis, i], cells[FREED, axis, j]) < NEVER
        else:
            price, axis, i, new, j = best_move(
                pairs, rows, tables, between, cells, members, sizes, levels, reach, step, noise, scanned
            )
            can_move = price < inf
        old = cells[LEVEL, axis, i]
        for _ in range(can_move * (1 if j == NOBODY else 2)):
            # Round the orbit, which ends at a coordinate that has its new level already.
            freed, at, run, level = step + 1 + below(random, tenure), axis, i, new
            while cells[LEVEL, at, run] != level:
                energy += move(
                    pairs, rows, tables, between, alone, cells, members, sizes, levels, at, run, level
                )
                cells[FREED, at, run] = freed
                level = levels[at] - 1 - level if symmetry[MIRRORS, at] else level
                at, run = symmetry[NEXT_AXIS, at], symmetry[NEXT_RUN, run]
            i, new = j, old
        if energy < local and abs(energy - home) > noise:
            local = energy
            _copy(cells, LOCAL, LEVEL)
        if energy < lowest - noise:
            lowest = energy
            _copy(cells, BEST, LEVEL)
    return lowest
