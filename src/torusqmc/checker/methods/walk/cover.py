"""The `cover` check (Lemmas 6 and 7): a plan's prefixes share out the whole tree of live prefixes."""

from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...checks.evidence import Memo
from ...formats.shapes import spell
from ...refusal import Refusal, checking, need
from .rules import Rules, rules_of
from .tree import Prefix, Tree


class Node(NamedTuple):
    """A live prefix, with the sums that the two rules keep up to date."""

    prefix: Prefix
    w: int
    c: int
    v: np.ndarray
    pairs: int


def check_cover_once(tree: Tree, memo: Memo) -> None:
    """`cover`, unless the same plan has passed in this run."""
    if tree.plan.file.sha256 not in memo.covers:
        check_cover(tree)
        memo.covers.add(tree.plan.file.sha256)


def check_cover(tree: Tree) -> None:
    """`cover`: walk the live prefixes from the root, and stop at listed ones. No branch may get past them."""
    with checking("cover", tree.plan.file.path):
        listed = sorted(prefix for prefixes in tree.shards for prefix in prefixes)
        for first, second in pairwise(listed):  # in sorted order, a prefix's extensions come right after it
            need(not extends(second, first), "a prefix extends or repeats another")

        rules = rules_of(tree)
        unmet = set(listed)
        waiting = [Node(prefix=(), w=0, c=0, v=np.zeros(rules.n, np.int64), pairs=0)]
        while waiting:
            node = waiting.pop()
            if node.prefix in unmet:
                unmet.remove(node.prefix)
            elif has_listed_extension(node.prefix, listed):
                waiting.extend(live_children(node, rules))
            else:
                raise Refusal("cover", f"no shard covers the live prefix ({spell(node.prefix)})")
        if unmet:
            raise Refusal("cover", f"the prefix ({spell(min(unmet))}) is not live")


def extends(longer: Prefix, shorter: Prefix) -> bool:
    """Say whether a prefix starts with another, or is it."""
    return longer[: len(shorter)] == shorter


def has_listed_extension(prefix: Prefix, listed: list[Prefix]) -> bool:
    """Say whether a longer prefix in the sorted list starts with this one."""
    after = bisect(listed, prefix)
    return after < len(listed) and extends(listed[after], prefix)


def live_children(node: Node, rules: Rules) -> Iterator[Node]:
    """Apply the three tests of `cover` to every next value b at once. The arrays are indexed by b."""
    j = len(node.prefix) + 1
    c = node.c + j * rules.q_prime[0, 0] + 2 * node.v
    w = node.w + c

    position_distances = np.arange(j - 1, 0, -1)
    value_distances = abs(np.arange(rules.n)[:, None] - np.array(node.prefix, np.int64))
    pairs = node.pairs + rules.pair_cost[position_distances, value_distances].sum(axis=1)

    passes = rules.allowed[j] & (w <= rules.w_limit[j]) & (pairs <= rules.pair_limit)
    for b in np.flatnonzero(passes).tolist():
        if b not in node.prefix:
            v = node.v + j * rules.q_prime[b]
            yield Node(prefix=(*node.prefix, b), w=w[b], c=c[b], v=v, pairs=pairs[b])
