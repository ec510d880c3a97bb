"""The values of the bands (Lemma 29), and one layer of the search (Lemma 30). All costs here are doubled."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from torusqmc.jit import kernel

Sets = NDArray[np.int64]
Costs = NDArray[np.int32]
MOST_VALUE = 2**30
FULL = -1  # in place of a count of sets
_SCATTER = 0x9E3779B97F4A7C15


@kernel("void(i8, i8, i4[:, :, ::1])")
def fill_values(n: int, start: int, values: Costs) -> None:
    """Write the value of each view of a band, by its counts under and above the band and its set within."""
    unders, overs, views = values.shape
    width = n - (unders - 1) - (overs - 1)
    for under in range(unders - 1, -1, -1):
        for over in range(overs - 1, -1, -1):
            for within in range(views - 1, -1, -1):
                size, rest = under + over, MOST_VALUE
                for level in range(width):
                    size += within >> level & 1
                    if not within >> level & 1:
                        rest = min(rest, values[under, over, within | 1 << level])
                if under + 1 < unders:
                    rest = min(rest, values[under + 1, over, within])
                if over + 1 < overs:
                    rest = min(rest, values[under, over + 1, within])
                error, share = n * under - size * start, 0
                for level in range(width):
                    share += error * error
                    error += n * (within >> level & 1) - size
                    share += error * error
                values[under, over, within] = min(MOST_VALUE, share + (rest if size < n else 0))


@register_jitable
def _count(levels: int) -> int:
    count = 0
    while levels:
        levels &= levels - 1
        count += 1
    return count


@register_jitable
def _cost_and_mirror(n: int, levels: int) -> tuple[int, int]:
    size, error, cost, mirror = _count(levels), 0, 0, 0
    for level in range(n):
        error += n * (levels >> level & 1) - size
        cost += 2 * error * error
        mirror |= (levels >> level & 1) << (n - 1 - level)
    return cost, mirror


@register_jitable
def _slot(found: Sets, name: int) -> int:
    """Return where a hash table has this set, or else the empty slot that it would take."""
    slot = int(np.int64(np.uint64(name) * np.uint64(_SCATTER) >> np.uint64(32))) * len(found) >> 32
    while found[slot] != 0 and found[slot] != name:
        slot = slot + 1 if slot + 1 < len(found) else 0
    return slot


@kernel("i8(i8, i8[::1], i4[::1], i4[::1], i8[::1], i8[::1], i8, i8, b1, i8[::1], i4[::1], i4[::1])")
def next_layer(
    n: int,
    sets: Sets,
    before: Costs,
    values: Costs,
    offsets: Sets,
    cuts: Sets,
    limit: int,
    allowed: int,
    by_name: bool,
    found: Sets,
    found_before: Costs,
    found_bound: Costs,
) -> int:
    """Put the next layer into the hash table `found`, which starts as zeros. Return its size, or FULL.

    Only levels in `allowed` are added. Each set gets its p, and its p + V too unless `found_bound` is empty.
    """
    bands, slots, kept = len(cuts) - 1, len(found), 0
    own, if_under, if_over = np.zeros(bands, np.int64), np.zeros(bands, np.int64), np.zeros(bands, np.int64)
    for place in range(len(sets)):
        levels = sets[place]
        cost, mirror = _cost_and_mirror(n, levels)
        spent, others = np.int64(before[place]) + cost, 0
        for band in range(bands):
            start, end = cuts[band], cuts[band + 1]
            under, over, views = _count(levels & (1 << start) - 1), _count(levels >> end), 1 << end - start
            own[band] = offsets[band] + (under * (n - end + 1) + over) * views + (levels >> start & views - 1)
            if_under[band] = values[own[band] + (n - end + 1) * views] if under < start else 0
            if_over[band] = values[own[band] + views] if over < n - end else 0
            others += if_under[band]
        for band in range(bands):
            others -= if_under[band]
            for level in range(cuts[band], cuts[band + 1]):
                if not (allowed & ~levels) >> level & 1:
                    continue
                bound = spent + others + values[own[band] + (1 << level - cuts[band])]
                if bound > limit:
                    continue
                name = (
                    min(levels | 1 << level, mirror | 1 << n - 1 - level) if by_name else levels | 1 << level
                )
                slot = _slot(found, name)
                if found[slot] == 0 or spent < found_before[slot]:
                    kept += found[slot] == 0
                    found[slot], found_before[slot] = name, spent
                    if len(found_bound):
                        found_bound[slot] = bound
                    if 16 * kept > 15 * slots:
                        return FULL
            others += if_over[band]
    return kept


@kernel("void(i8[::1], i4[::1])")
def close_gaps(found: Sets, found_before: Costs) -> None:
    """Move a hash table's sets to its front, since a copy of a wide layer would not fit the memory."""
    kept = 0
    for slot in range(len(found)):
        if found[slot] != 0:
            found[kept], found_before[kept] = found[slot], found_before[slot]
            kept += 1


@kernel("i8(i8, i8[::1], i4[::1], i8[::1], i4[::1], i8, i8[::1])")
def meet(
    n: int, sets: Sets, before: Costs, found: Sets, found_before: Costs, limit: int, middles: Sets
) -> int:
    """Return the least sum of Lemma 30, or `limit` + 1 if it is larger. `found` is the other half's table.

    `middles` gets the count of the sets that attain it, and then as many of them as it has room for.
    """
    least, count = limit + 1, 0
    for place in range(len(sets)):
        levels = sets[place]
        if levels != 0 or n == 1:  # else an empty slot
            cost, mirror = _cost_and_mirror(n, levels)
            slot = _slot(found, (1 << n) - 1 - max(levels, mirror))
            total = np.int64(before[place]) + cost + found_before[slot]
            if found[slot] != 0 and total <= min(least, limit):
                least, count = total, count + 1 if total == least else 1
                if count < len(middles):
                    middles[count] = levels
    middles[0] = count
    return least
