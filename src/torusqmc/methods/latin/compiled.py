"""The values of the bands (Lemma 29), and one layer of the search (Lemma 30). All costs here are doubled."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from torusqmc.jit import kernel

Sets, Costs = NDArray[np.int64], NDArray[np.int32]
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
        levels, spent = sets[place], np.int64(before[place])
        size, error, mirror, others = _count(levels), 0, 0, 0
        for level in range(n):
            error += n * (levels >> level & 1) - size
            spent += 2 * error * error
            mirror |= (levels >> level & 1) << (n - 1 - level)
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
                slot = np.int64(np.uint64(name) * np.uint64(_SCATTER) >> np.uint64(32)) * slots >> 32
                while found[slot] != 0 and found[slot] != name:
                    slot = slot + 1 if slot + 1 < slots else 0
                if found[slot] == 0 or spent < found_before[slot]:
                    kept += found[slot] == 0
                    found[slot], found_before[slot] = name, spent
                    if len(found_bound):
                        found_bound[slot] = bound
                    if 8 * kept > 7 * slots:
                        return FULL
            others += if_over[band]
    return kept
