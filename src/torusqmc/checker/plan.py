"""A plan's tree of live prefixes, and the `cover` check (Lemmas 6 and 7)."""

from bisect import bisect
from fractions import Fraction
from itertools import pairwise
from math import floor
from pathlib import Path

import numpy as np

from .floor import Floor
from .formats import (
    MAX_N,
    MAX_TABLES,
    File,
    Permutation,
    agree,
    array,
    digest,
    document,
    header,
    integer,
    rational,
    read_text,
    reference,
    spell,
)
from .report import about, need

NO_LIMIT = 1 << 62


class Plan:
    def __init__(self, root: Path, file: File) -> None:
        with about(file.path):
            data = document(read_text(file.path), "plan")
            self.file, self.method = file, data["method"]
            need(self.method in ("pruned", "exhaustive"), "format", "the method is unknown")
            self.n = n = integer(data["n"], "n", 1, MAX_N[self.method])
            self.shards = [
                [
                    tuple(integer(b, "a prefix's value", 0, n - 1) for b in array(p, "a prefix", n))
                    for p in shard
                ]
                for shard in (
                    array(shard, "a shard") for shard in array(data["shards"], "shards", MAX_TABLES)
                )
            ]
            self.distance: np.ndarray = abs(np.subtract.outer(range(n), range(n)))
            self.q = 6 * self.distance * (self.distance - n) + n * n - 1  # q[a, b] is q(a − b)
            self.q_prime = self.q + 3 - 3 * n * (self.distance == 0)
            # Wⱼ may be at most w_limit[j], and the pair rule's sum at most pair_limit.
            self.w_limit, self.pair_limit = np.full(n + 2, NO_LIMIT), NO_LIMIT
            self.pair_cost = np.zeros((n, n), np.int64)
            self.level, self.weight = Fraction(0), 0  # a weight of 0 drops no leaf
            if self.method == "exhaustive":
                agree(data, floor=None, threshold=None, screen=None, pair_rule=False)
                return
            self.floor_file = reference(root, data["floor"])
            self.floor = Floor(self.floor_file.path, n)
            self.threshold = rational(data["threshold"], "threshold")
            room = floor(144 * n**4 * self.threshold - n * n) - 3 * n * n * (n * n - 1)
            if data["screen"] is not None:
                self.level = rational(data["screen"]["level"], "level")
                self.weight = integer(data["screen"]["weight"], "weight", 1)
                need(3 * self.weight <= n**3, "screen", "the weight is above N³/3")
            need(0 <= self.threshold <= 1 and 0 <= self.level <= 1, "format", "T or θ₀ is outside [0, 1]")
            self.w_limit[:n] = [(j + 1) ** 2 * room // (12 * n * n) for j in range(n)]
            need(type(data["pair_rule"]) is bool, "format", "pair_rule is not a boolean")
            if data["pair_rule"]:
                self.pair_limit = max(
                    -1, min(floor(2**40 * (self.threshold - self.floor.bound)), NO_LIMIT - 1)
                )
                for a, b in np.ndindex(n, n):
                    self.pair_cost[a, b] = 2 * floor(2**40 * self.floor.gap_at(a, b))

    def nodes(self, shard: Path, index: int) -> int:
        """The number of nodes that a shard file claims. It must be this plan's shard `index`."""
        with about(shard):
            head = header(shard, "shard", n=self.n, plan=self.file.sha256, index=index)
            return integer(head["nodes"], "nodes", 0, NO_LIMIT)

    def check_cover(self) -> None:
        """Walk the live prefixes from the root, and stop at listed ones. No branch may get past them."""
        listed = sorted(prefix for shard in self.shards for prefix in shard)
        unmet = set(listed)

        def visit(prefix: Permutation, w: int, c: int, v: np.ndarray, pairs: int) -> None:
            if prefix in unmet:
                return unmet.remove(prefix)
            after = bisect(listed, prefix)  # its extensions would come next
            extended = after < len(listed) and listed[after][: len(prefix)] == prefix
            need(extended, "cover", f"no shard covers the live prefix ({spell(prefix)})")
            j = len(prefix) + 1
            new_c = c + j * self.q_prime[0, 0] + 2 * v
            new_pairs = pairs + self.pair_cost[
                np.arange(j - 1, 0, -1)[:, None], self.distance[[*prefix]]
            ].sum(0)
            live = (w + new_c <= self.w_limit[j]) & (new_pairs <= self.pair_limit)
            for b in np.flatnonzero(live).tolist():
                if b not in prefix and (j != 1 or b == 0) and (j != 2 or 2 * b <= self.n):
                    visit((*prefix, b), w + new_c[b], new_c[b], v + j * self.q_prime[b], new_pairs[b])

        with about(self.file.path):
            need(() not in unmet, "format", "a prefix is empty")
            need(
                all(b[: len(a)] != a for a, b in pairwise(listed)),
                "cover",
                "a prefix extends or repeats another",
            )
            visit((), 0, 0, np.zeros(self.n, np.int64), 0)
            need(not unmet, "cover", f"the prefix ({spell(min(unmet, default=()))}) is not live")


def replay_shard(root: Path, plan: Path, shard: Path) -> None:
    """The `replay` check on one shard file. The floor and the cover are left to `verify_certificate`."""
    from .replay import check_replay  # only the replay needs Numba

    tree = Plan(root, digest(plan))
    with about(digest(shard).path):
        index = integer(header(shard, "shard")["index"], "index", 0, len(tree.shards) - 1)
    check_replay(tree, shard, index)
