"""The walk of the `replay` check: every live prefix below some listed ones (Lemmas 6 and 7), compiled.

It goes depth first, with a batch of nodes at each depth. A node at depth j is a prefix of j values. Most
nodes have no child, which a minimum shows. Only the others, the fertile ones, store their v. They mark the
values that pass tests 1 and 2 of `cover` as bits in masks, a block of 64 values to a mask.

tree.py refuses what is past the limits, so the integer ranges of docs/theory/lemmas.md hold. Unsigned
indices spare Numba a test of the sign, and casts to 32 bits let it use vector instructions.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numba
import numpy as np
from numba import boolean, int32, int64, uint8, uint32, uint64

from ...checks.replay import Stretch
from ...compiler import helper, kernel
from .rules import NO_LIMIT, Rules
from .tree import Prefix

BATCH = 256  # nodes at each depth
BATCHES_OF_LEAVES = 16
BATCHES_IN_A_STRETCH = 2**16  # then the walk returns, for progress and Ctrl-C
CACHE_LINE = 64  # bytes

BLOCK = 64  # a much shorter loop of fixed length gets no vector instructions
HALF_BLOCK = np.int64(BLOCK // 2)
WHOLE_BLOCK = np.int64(BLOCK)  # for a plain int, Numba would compile a helper once for each value
BITS = np.array([2**place for place in range(BLOCK)], np.uint64)

# Times this number mod 2⁶⁴, the BITS differ in their top six bits, so a table finds the place of each.
DE_BRUIJN = np.uint64(0x03F79D71B4CB0A89)
TOP_SIX = np.uint64(58)
PLACE_OF_BIT = np.zeros(BLOCK, np.uint32)
PLACE_OF_BIT[BITS * DE_BRUIJN >> TOP_SIX] = range(BLOCK)

MAX_V = 2**29  # every |v[c]| is less
TAKEN = 2**30  # added to v[b] when b is placed, which lifts it above MAX_V for good

NODE = np.dtype(
    [
        ("parent", np.uint32),  # its index in the batch above
        ("value", np.uint32),  # the last of the prefix
        ("w", np.int64),
        ("c", np.int64),
        ("cost", np.int64),  # of its pairs
    ]
)
# The children of one parent that are still to try: bit i of the mask stands for the value first + i.
CHILDREN = np.dtype([("parent", np.uint32), ("first", np.uint32), ("mask", np.uint64)])


class Tests(NamedTuple):
    """The fields of `Rules`, as the kernel needs them."""

    allowed: np.ndarray  # as masks, and narrowed, so that the walk stays on one listed prefix
    q_prime_zero: int
    steps: np.ndarray  # steps[j, b] is added to v when b is the j-th value
    w_limit: np.ndarray
    pair_rule: bool
    pair_cost: np.ndarray
    pair_limit: int


class Stack(NamedTuple):
    """Where the walk stands. The index j is the depth, and k a node of the batch at that depth."""

    top: np.ndarray  # children[j] is used up from top[j] on
    children: np.ndarray  # children[j] holds the nodes still to try at depth j; no mask is empty
    nodes: np.ndarray  # nodes[j] is the batch
    v: np.ndarray  # v[j, k] is the node's vector v, if it is fertile
    fertile: np.ndarray  # the k of the fertile nodes, for the newest batch


TESTS = numba.types.NamedTuple(
    [uint64[:, ::1], int64, int32[:, :, ::1], int64[::1], boolean, int64[:, ::1], int64],
    Tests,
)
STACK = numba.types.NamedTuple(
    [
        int64[::1],
        numba.from_dtype(CHILDREN)[:, ::1],
        numba.from_dtype(NODE)[:, ::1],
        int32[:, :, ::1],
        uint32[::1],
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
        allowed = rules.allowed.copy()
        allowed[1 : len(prefix) + 1] &= np.equal.outer(prefix, np.arange(n))
        tests.allowed[:] = masks_of(allowed, width)
        if allowed[1, 0] and tests.q_prime_zero <= rules.w_limit[1]:
            stack.children[1, 0] = 0, 0, 1  # the one node at depth 1 is σ₀ = 0, and its W is q′(0)
            stack.top[1] = 1
        while stack.top.any():
            nodes, leaf_count = walk(stack, tests, len(prefix), leaves)
            yield Stretch(nodes, leaves[:leaf_count])


def masks_of(allowed: np.ndarray, width: int) -> np.ndarray:
    """Turn each row of truth values into a mask for each block."""
    padded = np.zeros((len(allowed), width), np.uint64)
    padded[:, : allowed.shape[1]] = allowed
    return padded.reshape(len(allowed), -1, BLOCK) @ BITS


def aligned_zeros(*shape: int) -> np.ndarray:
    """Return 32-bit zeros that start on a cache line, so that no vector instruction reads across two."""
    size = 4 * math.prod(shape)
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    first = -memory.ctypes.data % CACHE_LINE
    return memory[first : first + size].view(np.int32).reshape(shape)


def empty_stack(n: int, width: int) -> Stack:
    """Return a stack that holds only the empty prefix, with W = C = 0 and v = 0."""
    v = aligned_zeros(n + 1, BATCH, width)
    v[:, :, n:] = TAKEN  # the entries that fill up the last block are no values
    return Stack(
        top=np.zeros(n + 1, np.int64),
        children=np.zeros((n + 1, BATCH * width // BLOCK), CHILDREN),
        nodes=np.zeros((n + 1, BATCH), NODE),
        v=v,
        fertile=np.zeros(BATCH, np.uint32),
    )


def tests_of(rules: Rules, width: int) -> Tests:
    """Lay out the tests of `cover` for the kernel. Placing b as the j-th value adds j·q′(c − b) to v[c]."""
    n = rules.n
    steps = aligned_zeros(n, n, width)
    for j in range(n):
        steps[j, :, :n] = j * rules.q_prime + TAKEN * np.eye(n, dtype=np.int64)
    return Tests(
        allowed=masks_of(rules.allowed, width),
        q_prime_zero=int(rules.q_prime[0, 0]),
        steps=steps,
        w_limit=rules.w_limit,
        pair_rule=bool(rules.pair_cost.any() or rules.pair_limit < 0),
        pair_cost=rules.pair_cost,
        pair_limit=rules.pair_limit,
    )


@helper
def pick_batch(children: np.ndarray, top: int, batch: np.ndarray) -> tuple[int, int]:
    """Move set bits from children[:top] into a batch. Return the new top, and the size of the batch."""
    size = 0
    while top > 0 and size < len(batch):
        # A round takes one bit from each of the last masks, and keeps the masks that have more.
        count = min(top, len(batch) - size)
        bottom = top - count
        top = bottom
        for i in range(count):
            old = children[uint64(bottom + i)]
            parent, first, mask = old.parent, old.first, old.mask
            lowest = mask & -mask
            node = batch[uint64(size + i)]
            node.parent = parent
            node.value = first + PLACE_OF_BIT[lowest * DE_BRUIJN >> TOP_SIX]
            # An empty mask is written too, but not counted. That is quicker than a branch.
            new = children[uint64(top)]
            new.parent, new.first, new.mask = parent, first, mask ^ lowest
            top += mask != lowest
        size += count
    return top, size


@helper
def apply_pair_rule(nodes: np.ndarray, j: int, size: int, pair_cost: np.ndarray, pair_limit: int) -> int:
    """Lemma 7: keep the nodes of the batch at depth j that pass test 3 of `cover`. Return their number."""
    kept = 0
    for k in range(size):
        node = nodes[uint64(j), k]
        parent, b = node.parent, node.value
        cost = nodes[uint64(j - 1), parent].cost
        index = parent
        for distance in range(1, j):  # add the pairs with the last value
            ancestor = nodes[uint64(j - distance), index]
            cost += pair_cost[uint64(distance), uint64(abs(int64(b) - int64(ancestor.value)))]
            index = ancestor.parent
        new = nodes[uint64(j), uint64(kept)]
        new.parent, new.value, new.cost = parent, b, cost
        kept += cost <= pair_limit
    return kept


@helper
def list_fertile(
    batch: np.ndarray,
    parents: np.ndarray,
    parent_v: np.ndarray,
    steps: np.ndarray,
    c_step: int,
    limit: int,
    fertile: np.ndarray,
) -> int:
    """Lemma 6: give each node its W and C, and list those that may have a child. Return their number."""
    count = 0
    for k in range(len(batch)):
        node = batch[k]
        parent, b = node.parent, node.value
        least = int32(TAKEN)
        for value in range(BLOCK):
            least = min(least, int32(parent_v[parent, value] + steps[b, value]))
        c = parents[parent].c + c_step + 2 * parent_v[parent, b]
        w = parents[parent].w + c
        node.w, node.c = w, c
        fertile[uint64(count)] = k  # it stays only if counted
        count += w + c + 2 * least <= limit
    return count


@helper
def mark_children(
    batch: np.ndarray,
    fertile: np.ndarray,
    parent_v: np.ndarray,
    steps: np.ndarray,
    v: np.ndarray,
    limit: int,
    allowed: np.ndarray,
    children: np.ndarray,
    used: np.int64,
) -> int:
    """Lemma 6: give each fertile node its v, and mark its children. Return the number of masks.

    Only the first `used` entries of a block may be values. The others stay TAKEN.
    """
    top = 0
    for block in range(len(allowed)):
        for i in range(len(fertile)):
            k = fertile[i]
            node = batch[k]
            parent, b = node.parent, node.value
            room = (limit - node.w - node.c) // 2  # the greatest entry of v whose child passes test 2
            most = int32(max(-MAX_V, min(room, MAX_V)))
            mask = uint64(0)
            for bit in range(used):
                value = uint64(BLOCK * block + bit)
                entry = int32(parent_v[parent, value] + steps[b, value])
                v[k, value] = entry
                mask |= BITS[bit] if entry <= most else uint64(0)
            mask &= allowed[block]
            new = children[uint64(top)]
            new.parent, new.first, new.mask = k, BLOCK * block, mask
            top += mask != uint64(0)
    return top


@helper
def write_leaves(nodes: np.ndarray, size: int, leaves: np.ndarray) -> None:
    """Spell out the batch at depth N, by following the parents back."""
    for k in range(size):
        index = uint32(k)
        for depth in range(leaves.shape[1], 0, -1):
            node = nodes[uint64(depth), index]
            leaves[k, uint64(depth - 1)] = node.value
            index = node.parent


@kernel(STACK, TESTS, int64, uint8[:, ::1])
def walk(stack: Stack, tests: Tests, start: int, leaves: np.ndarray) -> tuple[int, int]:
    """`replay`: go on for a stretch. Return the counts of live nodes from depth `start` on, and of leaves."""
    n = leaves.shape[1]
    node_count = 0
    leaf_count = 0
    j = n
    for _ in range(BATCHES_IN_A_STRETCH):
        while j > 0 and stack.top[j] == 0:  # back up to the deepest nodes that are left to try
            j -= 1
        if j == 0 or leaf_count + stack.nodes.shape[1] > len(leaves):
            break
        top, size = pick_batch(stack.children[j], stack.top[j], stack.nodes[j])
        stack.top[j] = top
        if tests.pair_rule:  # without it, every node passes test 3
            size = apply_pair_rule(stack.nodes, j, size, tests.pair_cost, tests.pair_limit)
        if j >= start:
            node_count += size
        if j == n:
            write_leaves(stack.nodes, size, leaves[leaf_count:])
            leaf_count += size
            continue
        batch, parent_v, steps = stack.nodes[j, :size], stack.v[j - 1], tests.steps[j]
        # The child b has W + C + (j + 1)·q′(0) + 2v[b] as its W. So test 2 asks for W + C + 2v[b] ≤ limit.
        limit = tests.w_limit[j + 1] - (j + 1) * tests.q_prime_zero
        # The minimum covers one block. With more blocks, every node counts as fertile.
        fertile_limit = limit if n <= BLOCK else NO_LIMIT
        c_step = j * tests.q_prime_zero
        count = list_fertile(batch, stack.nodes[j - 1], parent_v, steps, c_step, fertile_limit, stack.fertile)
        allowed, children = tests.allowed[j + 1], stack.children[j + 1]
        fertile, v = stack.fertile[:count], stack.v[j]
        if n <= HALF_BLOCK:  # two calls, as only a loop of fixed length is quick
            top = mark_children(batch, fertile, parent_v, steps, v, limit, allowed, children, HALF_BLOCK)
        else:
            top = mark_children(batch, fertile, parent_v, steps, v, limit, allowed, children, WHOLE_BLOCK)
        stack.top[j + 1] = top
        j += 1
    return node_count, leaf_count
