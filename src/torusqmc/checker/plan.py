"""A plan's tree of live prefixes, and the `cover` check (Lemmas 6 and 7)."""

from bisect import bisect
from itertools import pairwise
from math import floor
from pathlib import Path
from typing import Any

import numpy as np

from .floor import Floor
from .formats import MAX_DOCUMENT, MAX_N, MAX_TABLES, RATIONAL, REFERENCE, digest, document, follow, spell
from .report import checking, need

NO_LIMIT, SCREEN = 1 << 62, ("null or", {"level": RATIONAL, "weight": int})
RULES: dict[str, Any] = {
    "pruned": {"floor": REFERENCE, "threshold": RATIONAL, "screen": SCREEN, "pair_rule": bool},
    "exhaustive": {"floor": None, "threshold": None, "screen": None, "pair_rule": False},
}


class Plan:
    """A live prefix of j values ends in a b with allowed[j, b], has Wⱼ ≤ w_limit[j], and meets pair_limit."""

    def __init__(self, root: Path, path: Path) -> None:
        self.path, self.sha256 = path, digest(path)
        self.method = document(path, "plan", method=set(RULES)).method
        self.n = n = document(path, "plan", n=range(1, MAX_N[self.method] + 1)).n
        shards = ("up to", MAX_TABLES, ("up to", MAX_DOCUMENT, ("up to", n, range(n))))
        data = document(path, "plan", shards=shards, **RULES[self.method])
        self.shards, self.threshold = data.shards, data.threshold
        self.level = data.screen.level if data.screen else 0
        self.weight = data.screen.weight if data.screen else 0
        self.distance: np.ndarray = abs(np.subtract.outer(range(n), range(n)))
        self.q = 6 * self.distance * (self.distance - n) + n * n - 1  # q[a, b] is q(a − b)
        self.q_prime = self.q + 3 - 3 * n * (self.distance == 0)
        self.allowed = np.ones((n + 2, n), bool)
        self.allowed[1, 1:] = self.allowed[2, n // 2 + 1 :] = False
        self.w_limit, self.pair_limit = np.full(n + 2, NO_LIMIT), NO_LIMIT
        self.pair_cost = np.zeros((n, n), np.int64)
        with checking("format", path):
            need(all(() not in shard for shard in self.shards), "a prefix is empty")
            need(not data.screen or 0 < 3 * self.weight <= n**3, "the weight is above N³/3 or ≤ 0", "screen")
            if self.method == "pruned":
                need(0 <= self.threshold <= 1 and 0 <= self.level <= 1, "T or θ₀ is outside [0, 1]")
                self.floor = Floor(follow(root, data.floor), n)
                room = floor(144 * n**4 * self.threshold - n * n) - 3 * n * n * (n * n - 1)
                self.w_limit[:n] = [(j + 1) ** 2 * room // (12 * n * n) for j in range(n)]
        if data.pair_rule:
            self.pair_limit = max(-1, min(floor(2**40 * (self.threshold - self.floor.bound)), NO_LIMIT))
            for a, b in np.ndindex(n, n):
                self.pair_cost[a, b] = 2 * floor(2**40 * self.floor.gap_at(a, b))

    def nodes(self, shard: Path, index: int) -> int:
        """The number of nodes that a shard file claims. It must be this plan's shard `index`."""
        head = document(shard, "shard", n=self.n, plan=self.sha256, index=index, nodes=range(NO_LIMIT + 1))
        return head.nodes

    def replay(self, shard: Path, index: int) -> None:
        from .replay import check_replay  # only the replay needs Numba

        check_replay(self, shard, index)

    def check_cover(self) -> None:
        """Walk the live prefixes from the root, and stop at listed ones. No branch may get past them."""
        listed = sorted(prefix for shard in self.shards for prefix in shard)
        need(all(b[: len(a)] != a for a, b in pairwise(listed)), "a prefix extends or repeats another")
        unmet = set(listed)

        def visit(prefix: tuple[int, ...], w: int, c: int, v: np.ndarray, pairs: int) -> None:
            if prefix in unmet:
                return unmet.remove(prefix)
            j, after = len(prefix) + 1, bisect(listed, prefix)  # its extensions would come next
            extended = after < len(listed) and listed[after][: j - 1] == prefix
            need(extended, f"no shard covers the live prefix ({spell(prefix)})")
            new_c = c + j * self.q_prime[0, 0] + 2 * v  # for every next value at once
            new_pairs = pairs + self.pair_cost[np.arange(j - 1, 0, -1), self.distance[:, prefix]].sum(axis=1)
            live = self.allowed[j] & (w + new_c <= self.w_limit[j]) & (new_pairs <= self.pair_limit)
            for b in set(np.flatnonzero(live).tolist()) - set(prefix):
                visit((*prefix, b), w + new_c[b], new_c[b], v + j * self.q_prime[b], new_pairs[b])

        visit((), 0, 0, np.zeros(self.n, np.int64), 0)
        need(not unmet, f"the prefix ({spell(min(unmet, default=()))}) is not live")


def replay_shard(root: Path, plan: Path, shard: Path) -> None:
    """The `replay` check on one shard file. The floor and the cover are left to `verify_certificate`."""
    with checking("replay", shard):
        tree = Plan(root, plan)
        tree.replay(shard, document(shard, "shard", index=range(len(tree.shards))).index)
