"""The `replay` check: a second, compiled walk through a shard. Importing this module compiles it.

`Plan` refuses what is past the limits, so docs/method.md's integer ranges hold. Unsigned indices spare Numba
a sign test, and casts to 32 bits let it vectorise.
"""

from collections.abc import Callable, Iterator
from math import ceil
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba import int32, uint32, uint64
from numba.cpython.unsafe.numbers import trailing_zeros

from .formats import rows, spell
from .plan import Plan
from .report import Progress, need

BATCH, STEPS = 256, 1 << 16  # the walk returns after STEPS batches, for progress and Ctrl-C
MAX_V, TAKEN = 1 << 29, 1 << 30  # |v| < MAX_V, so adding TAKEN to an entry lifts it above MAX_V for good
BITS = (1 << np.arange(32)).astype("i4")


def compiled(signature: str) -> Callable[[Any], Any]:
    def decorate(function: Any) -> Any:
        try:
            return numba.njit(signature, cache=True)(function)
        except (RuntimeError, OSError):  # there is nowhere to write the cache
            return numba.njit(signature)(function)

    return decorate


@compiled("UniTuple(i8, 2)(u4[::1], i8, u4[:, ::1], u4)")
def pick(masks: Any, top: int, picked: Any, blocks: int) -> tuple[int, int]:
    """Move set bits from masks[:top] to `picked`, as (parent, value). Return the new top and their number."""
    size = 0
    while top > 0 and size < len(picked):
        last, k = uint32(top - 1), uint64(size)
        mask = masks[last]
        picked[k, 0], picked[k, 1] = last // blocks, 32 * (last % blocks) + trailing_zeros(mask)
        masks[last] = rest = mask & (mask - 1)
        size += mask != 0
        top -= rest == 0
    return top, size


@compiled("void(u4[:, ::1], i4[:, ::1], i4[:, ::1], i4[:, ::1], i4[::1], u4[::1])")
def update(picked: Any, old_v: Any, step: Any, new_v: Any, room: Any, masks: Any) -> None:
    """Give each picked node k its v, and a bit in `masks` for each value whose entry is at most room[k]."""
    blocks = new_v.shape[1] // 32
    for block in range(blocks):
        for k in range(len(picked)):
            parent, b, most, mask = picked[k, 0], picked[k, 1], room[k], int32(0)
            for bit in range(32):
                value = uint64(32 * block + bit)
                new_v[k, value] = entry = int32(old_v[parent, value] + step[b, value])
                mask = int32(mask | (BITS[bit] if entry <= most else 0))
            masks[uint64(k * blocks + block)] = mask


@compiled(
    "UniTuple(i8, 2)(Tuple((i8[::1], u4[:, ::1], u4[:, :, ::1], i8[:, :, ::1], i4[:, :, ::1])),"
    " Tuple((b1[:, ::1], i8, i4[:, :, ::1], i8[::1], i8[:, ::1], i8)), i8, u1[:, ::1])"
)
def walk(state: Any, rules: Any, start: int, leaves: Any) -> tuple[int, int]:
    """Go on depth first, a batch at a time. Return the numbers of nodes from depth `start` on, and of leaves.

    Node k of the batch at depth j has its parent and last value in picked[j, k], its W, C and pair sum in
    sums[j, k], and its v in v[j, k]. The bits of masks[j, :top[j]] are the nodes still to try at depth j.
    """
    top, masks, picked, sums, v = state
    allowed, q0, steps, w_limit, pair_cost, pair_limit = rules
    n, batch, blocks, pair_rule = leaves.shape[1], v.shape[1], v.shape[2] // 32, pair_cost.any()
    j, nodes, count, room = n, 0, 0, np.empty(batch, np.int32)
    for _ in range(STEPS):
        while j > 0 and top[j] == 0:
            j -= 1
        if j == 0 or count + batch > len(leaves):
            break
        top[j], size = pick(masks[j], top[j], picked[j], blocks)
        old, new = uint64(j - 1), uint64(j)
        for k in range(size):
            parent, b = picked[new, k, 0], picked[new, k, 1]
            c = sums[old, parent, 1] + j * q0 + 2 * v[old, parent, b]
            w, pairs = sums[old, parent, 0] + c, sums[old, parent, 2]
            if pair_rule or j == n:  # follow the parents back, and spell the prefix in the next free leaf
                node, leaves[count, old] = parent, b
                for i in range(j - 1, 0, -1):
                    node, value = picked[uint64(i), node, 0], picked[uint64(i), node, 1]
                    leaves[uint64(count), uint64(i - 1)] = value
                    pairs += pair_cost[uint64(j - i), uint32(abs(int32(b - value)))]
            live = allowed[new, b] and w <= w_limit[new] and pairs <= pair_limit
            nodes += live and j >= start
            count += live and j == n
            sums[new, k, 0], sums[new, k, 1], sums[new, k, 2] = w, c, pairs
            most = (w_limit[uint64(j + 1)] - w - c - (j + 1) * q0) // 2  # the variance rule, solved for v
            room[k] = max(-MAX_V, min(most, MAX_V)) if live else -MAX_V
        if j < n:
            update(picked[j, :size], v[j - 1], steps[j], v[j], room, masks[j + 1])
            j += 1
            top[j] = size * blocks
    return nodes, count


def batches(plan: Plan, prefixes: list[tuple[int, ...]]) -> Iterator[tuple[int, np.ndarray]]:
    """Walk all live prefixes that extend the given ones. Yield numbers of nodes, each with its leaves."""
    n, blocks = plan.n, -(-plan.n // 32)
    steps = np.zeros((n, n, 32 * blocks), "i4")  # steps[j, b] is added to v when b is the j-th value
    steps[:, :, :n] = np.multiply.outer(range(n), plan.q_prime) + TAKEN * np.eye(n, dtype=int)
    top, masks = np.zeros(n + 1, "i8"), np.zeros((n + 1, BATCH * blocks), "u4")
    picked, sums = np.zeros((n + 1, BATCH, 2), "u4"), np.zeros((n + 1, BATCH, 3), "i8")
    v, leaves = np.zeros((n + 1, BATCH, 32 * blocks), "i4"), np.zeros((16 * BATCH, n), "u1")
    v[0, 0, n:] = TAKEN  # the padding
    for prefix in prefixes:
        allowed = plan.allowed.copy()
        allowed[1 : len(prefix) + 1] &= np.equal.outer(prefix, range(n))
        rules = allowed, plan.q_prime[0, 0], steps, plan.w_limit, plan.pair_cost, plan.pair_limit
        top[1] = masks[1, 0] = 1  # the root, σ₀ = 0
        while top.any():
            nodes, count = walk((top, masks, picked, sums, v), rules, len(prefix), leaves)
            yield nodes, leaves[:count]


@compiled("UniTuple(i8[:], 2)(u1[:, ::1], i8[:, ::1])")
def screen_sums(leaves: Any, q: Any) -> tuple[Any, Any]:
    """S and Σ Gᵢ² + G′ᵢ² for each leaf."""
    n, (grid_sums, squares) = len(q), np.zeros((2, len(leaves)), np.int64)
    slope = np.array([[2 * ((i - j) % n) - n if i != j else 0 for j in range(n)] for i in range(n)])
    for k, sigma in enumerate(leaves):
        for i in range(n):
            s = gx = gy = 0
            for j in range(n):
                s += q[i, j] * q[sigma[i], sigma[j]]
                gx += slope[i, j] * q[sigma[i], sigma[j]]
                gy += slope[sigma[i], sigma[j]] * q[i, j]
            grid_sums[k] += s
            squares[k] += gx * gx + gy * gy
    return grid_sums, squares


@compiled("b1[::1](u1[:, ::1], b1)")
def lower(leaves: Any, only_say: bool) -> Any:
    """Say which leaves have a lower image and, unless `only_say`, replace each by its least member."""
    n, lowered = leaves.shape[1], np.zeros(len(leaves), np.bool_)
    twice = np.empty((4, 2 * n), np.int32)  # σ, its inverse and their reversals, each twice over for shifts
    for k in range(len(leaves)):
        for i in range(n):
            b = leaves[k, i]
            for lap in (0, n):
                twice[0, uint64(lap + i)] = twice[1, uint64(lap + n - 1 - i)] = b
                twice[2, uint64(lap + b)] = twice[3, uint64(lap + n - 1 - b)] = i
        for image in range(8 * n):
            row, sign, shift, below = image % 4, -1 if image & 4 else 1, image // 8, False
            for i in range(1, n):
                b = sign * (twice[row, uint64(shift + i)] - twice[row, shift])
                b += n if b < 0 else 0
                below |= b < leaves[k, i]
                if (below and only_say) or (not below and b > leaves[k, i]):
                    break
                leaves[k, i] = b
            lowered[k] |= below
            if below and only_say:
                break
    return lowered


def check_replay(plan: Plan, shard: Path, index: int) -> None:
    n, claimed = plan.n, plan.nodes(shard, index)
    listed = np.fromiter((bytes(sigma) for sigma, _ in rows(shard, n)), f"S{n}")
    met, level = np.zeros(len(listed), bool), ceil(144 * n**4 * plan.level - n * n)
    progress = Progress(f"replaying {shard.name} of N = {n}, nodes", claimed)
    for nodes, leaves in batches(plan, plan.shards[index]):
        progress.add(nodes)
        need(progress.done <= claimed, f"the shard has more nodes than the {claimed} it claims")
        if plan.method == "exhaustive":
            kept = leaves[~lower(leaves, True)]
        else:
            grid_sums, squares = screen_sums(leaves, plan.q)
            kept = leaves[plan.weight * (grid_sums - level) <= squares]  # a weight of 0 drops no leaf
            lower(kept, False)
        found = kept.view(f"S{n}").ravel()
        first, past = listed.searchsorted(found), listed.searchsorted(found, "right")
        missing = kept[first == past]
        need(len(missing) == 0, f"the class ({spell(missing[:1].ravel().tolist())}) is missing")
        met[first] = True
    need(progress.done == claimed, f"the shard has {progress.done} nodes, not {claimed}")
    need(met.all(), "the shard lists a class that the walk does not keep")
