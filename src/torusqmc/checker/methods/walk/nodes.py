"""The walk of the `replay` check: every live prefix below some listed ones (Lemmas 6 and 7), compiled.

It goes depth first, with a batch of nodes at each depth. A node at depth j is a prefix of j values. Each
node marks the values that may come next as bits in masks, a block of 32 values to a mask.

tree.py refuses what is past the limits, so the integer ranges of docs/theory/lemmas.md hold. Unsigned
indices spare Numba a test of the sign, and casts to 32 bits let it use vector instructions.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numba
import numpy as np
from numba import boolean, int32, int64, uint8, uint32, uint64

from ...checks.replay import Stretch
from ...compiler import helper, kernel
from .rules import Rules
from .tree import Prefix

BATCH = 256  # nodes at each depth
BATCHES_OF_LEAVES = 16
BATCHES_IN_A_STRETCH = 2**16  # then the walk returns, for progress and Ctrl-C

BLOCK = 32
BITS = (1 << np.arange(BLOCK, dtype=np.int64)).astype(np.int32)

# The 32 powers of two leave different remainders mod 37, so a table finds the place of a single bit.
MODULUS = 37
PLACE_OF_BIT = np.zeros(MODULUS, np.uint32)
PLACE_OF_BIT[[2**place % MODULUS for place in range(BLOCK)]] = range(BLOCK)

MAX_V = 2**29  # every |v[c]| is less
TAKEN = 2**30  # added to v[b] when b is placed, which lifts it above MAX_V for good

# The last index of Stack.picked.
PARENT = 0
VALUE = 1

# The last index of Stack.sums.
W = 0
C = 1
PAIRS = 2


class Tests(NamedTuple):
    """The fields of `Rules`, as the kernel needs them."""

    allowed: np.ndarray  # narrowed, so that the walk stays on one listed prefix
    q_prime_zero: int
    steps: np.ndarray  # steps[j, b] is added to v when b is the j-th value
    w_limit: np.ndarray
    pair_rule: bool
    pair_cost: np.ndarray
    pair_limit: int


class Stack(NamedTuple):
    """Where the walk stands. The index j is the depth, and k a node of the batch at that depth."""

    top: np.ndarray  # the masks from top[j] on are used up
    masks: np.ndarray  # the bits of masks[j] are the nodes still to try at depth j, in the order of parents
    picked: np.ndarray  # picked[j, k] holds the node's PARENT in the batch above, and its last VALUE
    sums: np.ndarray  # sums[j, k] holds its W, its C, and the cost of its PAIRS
    v: np.ndarray  # v[j, k] is its vector v
    live: np.ndarray  # live[k] says whether it passed the tests, for the newest batch
    room: np.ndarray  # room[k] is the greatest v[b] with which its child b passes the variance rule


TESTS = numba.types.NamedTuple(
    [boolean[:, ::1], int64, int32[:, :, ::1], int64[::1], boolean, int64[:, ::1], int64],
    Tests,
)
STACK = numba.types.NamedTuple(
    [
        int64[::1],
        uint32[:, ::1],
        uint32[:, :, ::1],
        int64[:, :, ::1],
        int32[:, :, ::1],
        boolean[::1],
        int32[::1],
    ],
    Stack,
)


def walk_below(prefixes: Sequence[Prefix], rules: Rules) -> Iterator[Stretch]:
    """`replay`: walk all live prefixes that extend the given ones, the given ones included."""
    n = rules.n
    width = BLOCK * ((n + BLOCK - 1) // BLOCK)
    stack = empty_stack(n, width)
    tests = tests_of(rules, width)
    leaves = np.zeros((BATCHES_OF_LEAVES * BATCH, n), np.uint8)
    for prefix in prefixes:
        tests.allowed[:] = rules.allowed
        tests.allowed[1 : len(prefix) + 1] &= np.equal.outer(prefix, np.arange(n))
        stack.masks[1, 0] = 1  # the one node to try at depth 1 is σ₀ = 0
        stack.top[1] = 1
        while stack.top.any():
            nodes, leaf_count = walk(stack, tests, len(prefix), leaves)
            yield Stretch(nodes, leaves[:leaf_count])


def empty_stack(n: int, width: int) -> Stack:
    """Return a stack that holds only the empty prefix, with W = C = 0 and v = 0."""
    v = np.zeros((n + 1, BATCH, width), np.int32)
    v[0, 0, n:] = TAKEN  # the entries that fill up the last block are no values
    return Stack(
        top=np.zeros(n + 1, np.int64),
        masks=np.zeros((n + 1, BATCH * width // BLOCK), np.uint32),
        picked=np.zeros((n + 1, BATCH, 2), np.uint32),
        sums=np.zeros((n + 1, BATCH, 3), np.int64),
        v=v,
        live=np.zeros(BATCH, np.bool_),
        room=np.zeros(BATCH, np.int32),
    )


def tests_of(rules: Rules, width: int) -> Tests:
    """Lay out the tests of `cover` for the kernel. Placing b as the j-th value adds j·q′(c − b) to v[c]."""
    n = rules.n
    steps = np.zeros((n, n, width), np.int32)
    for j in range(n):
        steps[j, :, :n] = j * rules.q_prime + TAKEN * np.eye(n, dtype=np.int64)
    return Tests(
        allowed=rules.allowed.copy(),
        q_prime_zero=int(rules.q_prime[0, 0]),
        steps=steps,
        w_limit=rules.w_limit,
        pair_rule=bool(rules.pair_cost.any()),
        pair_cost=rules.pair_cost,
        pair_limit=rules.pair_limit,
    )


@helper
def pick_batch(masks: np.ndarray, top: int, picked: np.ndarray, blocks: int) -> tuple[int, int]:
    """Move set bits from masks[:top] into a batch of nodes. Return the new top, and the size of the batch."""
    size = 0
    while top > 0 and size < len(picked):
        last = uint32(top - 1)
        mask = masks[last]
        rest = mask & (mask - 1)  # without its lowest bit
        place = PLACE_OF_BIT[uint32(mask ^ rest) % uint32(MODULUS)]
        # An empty mask writes a node too, but does not count it. That is quicker than a branch.
        picked[uint64(size), PARENT] = last // uint32(blocks)
        picked[uint64(size), VALUE] = BLOCK * (last % uint32(blocks)) + place
        size += mask != 0
        masks[last] = rest
        top -= rest == 0
    return top, size


@helper
def sum_pair_costs(picked: np.ndarray, sums: np.ndarray, j: int, size: int, pair_cost: np.ndarray) -> None:
    """Lemma 7: give each node at depth j its parent's cost, plus that of the pairs with its last value."""
    here = uint64(j)
    for k in range(size):
        b = picked[here, k, VALUE]
        ancestor = picked[here, k, PARENT]
        cost = sums[uint64(j - 1), ancestor, PAIRS]
        for distance in range(1, j):
            depth = uint64(j - distance)
            value = picked[depth, ancestor, VALUE]
            cost += pair_cost[uint64(distance), uint64(abs(int64(b) - int64(value)))]
            ancestor = picked[depth, ancestor, PARENT]
        sums[here, k, PAIRS] = cost


@helper
def apply_tests(stack: Stack, tests: Tests, j: int, size: int) -> int:
    """Apply the three tests of `cover` to the batch at depth j. Return the number of its live nodes."""
    above = uint64(j - 1)
    here = uint64(j)
    w_limit = tests.w_limit[here]
    next_w_limit = tests.w_limit[uint64(j + 1)]
    count = 0
    for k in range(size):
        parent = stack.picked[here, k, PARENT]
        b = stack.picked[here, k, VALUE]
        c = stack.sums[above, parent, C] + j * tests.q_prime_zero + 2 * stack.v[above, parent, b]
        w = stack.sums[above, parent, W] + c
        pairs = stack.sums[here, k, PAIRS]
        stack.sums[here, k, W] = w
        stack.sums[here, k, C] = c

        live = tests.allowed[here, b] and w <= w_limit and pairs <= tests.pair_limit
        stack.live[k] = live
        count += live
        # The child b will have W + C + (j + 1)·q′(0) + 2v[b] as its W. Solve its variance rule for v[b].
        room = (next_w_limit - w - c - (j + 1) * tests.q_prime_zero) // 2
        stack.room[k] = max(-MAX_V, min(room, MAX_V)) if live else -MAX_V
    return count


@helper
def mark_children(
    picked: np.ndarray,
    parent_v: np.ndarray,
    steps: np.ndarray,
    v: np.ndarray,
    room: np.ndarray,
    masks: np.ndarray,
) -> None:
    """Lemma 6: give each node of a batch its v, and a bit for each free value that leaves W in its limit."""
    blocks = v.shape[1] // BLOCK
    for block in range(blocks):
        for k in range(len(picked)):
            parent = picked[k, PARENT]
            b = picked[k, VALUE]
            most = room[k]
            mask = int32(0)
            for bit in range(BLOCK):
                value = uint64(BLOCK * block + bit)
                entry = int32(parent_v[parent, value] + steps[b, value])
                v[k, value] = entry
                mask = int32(mask | (BITS[bit] if entry <= most else 0))
            masks[uint64(k * blocks + block)] = mask


@helper
def write_leaves(picked: np.ndarray, live: np.ndarray, leaves: np.ndarray) -> None:
    """Spell out the live nodes of the batch at depth N, by following their parents back."""
    n = leaves.shape[1]
    row = 0
    for k in range(len(live)):
        if live[k]:
            node = uint32(k)
            for depth in range(n, 0, -1):
                leaves[uint64(row), uint64(depth - 1)] = picked[uint64(depth), node, VALUE]
                node = picked[uint64(depth), node, PARENT]
            row += 1


@kernel(STACK, TESTS, int64, uint8[:, ::1])
def walk(stack: Stack, tests: Tests, start: int, leaves: np.ndarray) -> tuple[int, int]:
    """`replay`: go on for a stretch. Return the counts of live nodes from depth `start` on, and of leaves."""
    n = leaves.shape[1]
    batch = stack.v.shape[1]
    blocks = stack.v.shape[2] // BLOCK
    nodes = 0
    leaf_count = 0
    j = n
    for _ in range(BATCHES_IN_A_STRETCH):
        while j > 0 and stack.top[j] == 0:  # back up to the deepest nodes that are left to try
            j -= 1
        if j == 0 or leaf_count + batch > len(leaves):
            break
        top, size = pick_batch(stack.masks[j], stack.top[j], stack.picked[j], blocks)
        stack.top[j] = top
        if tests.pair_rule:  # without it, every cost stays 0
            sum_pair_costs(stack.picked, stack.sums, j, size, tests.pair_cost)
        live_count = apply_tests(stack, tests, j, size)
        if j >= start:
            nodes += live_count
        if j == n:
            write_leaves(stack.picked, stack.live[:size], leaves[leaf_count:])
            leaf_count += live_count
        else:
            picked = stack.picked[j, :size]
            mark_children(picked, stack.v[j - 1], tests.steps[j], stack.v[j], stack.room, stack.masks[j + 1])
            stack.top[j + 1] = size * blocks
            j += 1
    return nodes, leaf_count
