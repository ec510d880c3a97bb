"""The `replay` check: a second, compiled walk through a shard. Importing this module compiles it.

`Plan` refuses what is past the limits, so docs/method.md's integer ranges hold. The partial sums in
`gradient_squared` stay under N⁴ < 2³¹.
"""

from collections.abc import Callable
from math import ceil
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba import int32, int64, uint64
from numba.extending import intrinsic

from .formats import rows, spell
from .plan import NO_LIMIT, Plan
from .report import Progress, Refusal, about, need

STEPS = 1 << 21  # the walk returns this often, for progress and Ctrl-C
BITS = (1 << np.arange(32)).astype("i4")


def compiled(signature: str) -> Callable[[Any], Any]:
    def decorate(function: Any) -> Any:
        try:
            return numba.njit(signature, cache=True)(function)
        except (RuntimeError, OSError):  # there is nowhere to write the cache
            return numba.njit(signature)(function)

    return decorate


@intrinsic
def lowest_bit(_: Any, mask: Any) -> Any:
    """The index of the lowest set bit: LLVM's cttz."""
    return mask(mask), lambda c, builder, _, args: builder.cttz(args[0], c.get_constant(numba.boolean, False))


def leaf_matrices(n: int) -> list[np.ndarray]:
    """q(a) and 2a − N at a = (i − j) mod N, with zeros on the diagonal and up to a multiple of 8 columns."""
    a = np.subtract.outer(range(n), range(n)) % n
    both = 6 * a * (a - n) + n * n - 1, 2 * a - n
    return [np.pad(matrix * (a > 0), ((0, 0), (0, -n % 8))).astype("i4") for matrix in both]


@compiled("i8(i4[::1], i4[:, ::1], i4[:, ::1])")
def gradient_squared(sigma: Any, q: Any, slope: Any) -> int:
    """Σ Gᵢ² + G′ᵢ². Functions of σ are formulas and not look-ups, so that the inner loop vectorises."""
    n, total = len(q), 0
    for i in range(n):
        gx = gy = int32(0)
        for j in range(len(sigma)):  # σ is padded, and the matrices hold zeros there
            d = int32(sigma[i] - sigma[j])
            s = int32(2 * d + (n if d < 0 else -n))  # 2a − N for a = d mod N, and 2q(a) = 3s² − N² − 2
            gx = int32(gx + slope[i, j] * s * s)
            gy = int32(gy + q[i, j] * s)
        gx = 3 * (gx // 2)  # the constant drops out, because a row of slopes sums to zero
        total += gx * gx + gy * gy
    return total


@compiled("b1(i4[::1], u1[::1], i4[:, ::1], b1)")
def lower(sigma: Any, least: Any, twice: Any, stop_early: bool) -> bool:
    """Write σ's least member to `least`, and say if it is below σ. With `stop_early`, only say."""
    n, lowered = len(least), False
    for i in range(n):  # σ, its inverse and their reversals, each twice over so that a shift is a slice
        b = least[i] = sigma[i]
        for lap in (0, n):
            twice[0, lap + i] = twice[1, lap + n - 1 - i] = b
            twice[2, lap + b] = twice[3, lap + n - 1 - b] = i
    for row in range(4):
        for shift in range(n):
            for sign in (1, -1):
                below = False
                for i in range(1, n):
                    b = sign * (twice[row, shift + i] - twice[row, shift])
                    b += n if b < 0 else 0
                    if b > least[i] and not below:
                        break
                    below |= b < least[i]
                    least[i] = b
                lowered |= below
                if lowered and stop_early:
                    return True
    return lowered


@compiled(
    "UniTuple(i8, 3)(i8, i8[::1], i8[:, ::1], i4[::1], i8[:, ::1], i4[:, ::1], i8[:, ::1], u1[:, ::1],"
    " i4[:, ::1], i4[:, ::1], i4[:, ::1], i8[::1], i8[:, ::1], i8, i8, i8, b1)"
)
def walk(  # type: ignore[no-untyped-def]
    top, prefix, stack, sigma, free, v, sums, kept,
    q, q_prime, slope, w_limit, pair_cost, pair_limit, weight, level, exhaustive,
):  # fmt: skip
    """Go on with a depth-first walk. Return the stack's height, and the nodes and classes found.

    A stack entry (j, b) says to try b as the j-th value. With j values placed, v[j] is v, sums[j] is W, C and
    the pair rule's sum, and free[j] has a bit for each other value, 32 to a block. Unsigned indices spare
    Numba a sign test.
    """
    n, nodes, count = len(q), 0, 0
    twice = np.empty((4, 2 * n), np.int32)
    for _ in range(STEPS):
        if top == 0 or count == len(kept):
            break
        top -= 1
        j, b = stack[uint64(top), 0], stack[uint64(top), 1]
        old, new, row = uint64(j - 1), uint64(j), uint64(b)
        if (j <= len(prefix) and b != prefix[old]) or (j == 2 and 2 * b > n):
            continue
        c = sums[old, 1] + j * q_prime[0, 0] + 2 * v[old, row]
        w, pairs = sums[old, 0] + c, sums[old, 2]
        if pair_limit != NO_LIMIT:
            for i in range(j - 1):
                pairs += pair_cost[j - 1 - i, abs(b - sigma[i])]
        if w > w_limit[new] or pairs > pair_limit:
            continue
        nodes += j >= len(prefix)
        sigma[old], sums[new, 0], sums[new, 1], sums[new, 2] = b, w, c, pairs
        room = (w_limit[uint64(j + 1)] - w - c - (j + 1) * q_prime[0, 0]) >> 1  # for a child's entry of v
        room32 = int32(max(-(2**31), min(room, 2**31 - 1)))
        for block in range(uint64(free.shape[1])):
            fits = int32(0)
            for bit in range(uint64(32)):
                value = uint64(32) * block + bit
                entry = v[new, value] = int32(v[old, value] + j * q_prime[row, value])
                fits = int32(fits | (BITS[bit] if entry <= room32 else 0))
            free[new, block] = free[old, block] & ~((b >> 5 == int64(block)) << (b & 31))
            children = fits & free[new, block]
            while children:
                stack[uint64(top), 0], stack[uint64(top), 1] = j + 1, 32 * block + lowest_bit(children)
                top += 1
                children &= children - 1
        if j < n:
            continue
        if exhaustive:
            count += not lower(sigma, kept[count], twice, True)
        elif weight * (12 * sums[old, 0] + 3 * n * n * (n * n - 1) - level) <= gradient_squared(
            sigma, q, slope
        ):
            lower(sigma, kept[count], twice, False)
            count += 1
    return top, nodes, count


def check_replay(plan: Plan, shard: Path, index: int) -> None:
    n, claimed, nodes = plan.n, plan.nodes(shard, index), 0
    listed = np.fromiter((bytes(sigma) for sigma, _ in rows(shard, n)), f"S{n}")
    met = np.zeros(len(listed), bool)
    q, slope = leaf_matrices(n)
    q_prime = np.pad(plan.q_prime, ((0, 0), (0, -n % 32))).astype("i4")
    rules = (q, q_prime, slope, plan.w_limit, plan.pair_cost, plan.pair_limit, plan.weight)
    level = ceil(144 * n**4 * plan.level - n * n)
    stack, kept = np.zeros((n * n + 1, 2), np.int64), np.zeros((4096, n), np.uint8)
    free = np.array([[2 ** min(32, n - first) - 1 for first in range(0, n, 32)]] * (n + 1))
    v = np.zeros((n + 1, q_prime.shape[1]), "i4")
    state = (stack, np.zeros(q.shape[1], "i4"), free, v, np.zeros((n + 1, 3), np.int64), kept)
    progress = Progress(f"replaying {shard.name} of N = {n}, nodes", claimed)
    with about(shard):
        for prefix in plan.shards[index]:
            top, stack[0] = 1, (1, 0)  # the root, σ₀ = 0
            while top:
                start = np.array(prefix, np.int64)
                top, more, count = walk(top, start, *state, *rules, level, plan.method == "exhaustive")
                nodes += more
                need(nodes <= claimed, "replay", f"the shard has more nodes than the {claimed} it claims")
                found = kept[:count].view(f"S{n}").ravel()
                first, past = listed.searchsorted(found), listed.searchsorted(found, "right")
                if (first == past).any():
                    raise Refusal("replay", f"the class ({spell(kept[np.argmax(first == past)])}) is missing")
                met[first] = True
                progress.show(nodes)
        need(nodes == claimed, "replay", f"the shard has {nodes} nodes, not {claimed}")
        need(met.all(), "replay", "the shard lists a class that the walk does not keep")
