"""The `replay` check of a `latin` shard (Lemma 30). Importing this file compiles the search."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ...formats.files import File
from ...formats.shapes import Permutation, spell
from ...formats.shard import open_shard
from ...refusal import Refusal, need
from ...report import Progress
from .cost import set_cost
from .designs import AnyPermutation, least_member
from .plan import LatinPlan
from .search import Meeting, Search
from .views import Views, views_of

Levels = frozenset[int]


class Reached(NamedTuple):
    """A set's p, and each order of the added levels that gives it."""

    p: int
    paths: list[Permutation]


def check_latin_shard(latin: LatinPlan, file: File, index: int | None) -> None:
    """`replay`: the shard counts the sets of the layers, and lists exactly the classes of the least cost."""
    n = latin.plan.n
    shard = open_shard(file, latin.plan, index, AnyPermutation(n))
    listed = set(shard.classes)
    progress = Progress(f"replaying {file.path.name} of N = {n}, nodes", shard.nodes)
    nodes = 0

    def count_sets(more: int) -> None:
        nonlocal nodes
        nodes += more
        progress.add(more)
        need(nodes <= shard.nodes, f"the shard has more nodes than the {shard.nodes} it claims")

    views = views_of(latin.bands)
    meeting = Search(n=n, views=views, limit=2 * latin.threshold, count_sets=count_sets).run()
    need(nodes == shard.nodes, f"the shard has {nodes} nodes, not {shard.nodes}")
    found = {least_member(sigma) for sigma in best_designs(meeting, n, views)}
    if found - listed:
        raise Refusal("replay", f"the class ({spell(min(found - listed))}) is missing")
    need(found == listed, "the shard lists a class that is not of the least cost")


def best_designs(meeting: Meeting, n: int, views: Views) -> Iterator[Permutation]:
    """Yield the designs of the least cost that pass through a set S of the meeting.

    Each ends with a shortest path from S. With its positions reversed, it ends with one from S̄.
    """
    limit = meeting.twice_cost
    for name, p in meeting.halves.items():
        half = frozenset(level for level in range(n) if name >> level & 1)
        complement = frozenset(range(n)) - half
        complement_p = limit - p - 2 * set_cost(half, n)
        beginnings = shortest_endings(complement, complement_p, n, views, limit)
        endings = shortest_endings(half, p, n, views, limit)
        for beginning, ending in product(beginnings, endings):
            yield beginning[::-1] + ending


def shortest_endings(start: Levels, start_p: int, n: int, views: Views, limit: int) -> list[Permutation]:
    """Run the search on from one set, with no names. Return each order of the other levels that is shortest.

    The limit is 2F*, so by Lemma 29 every set of a best design is kept. Few others are, this near the end.
    """
    full = frozenset(range(n))
    layer = {start: Reached(start_p, [()])}
    for _ in full - start:
        following: dict[Levels, Reached] = {}
        for levels, reached in layer.items():
            p = reached.p + 2 * set_cost(levels, n)
            for level in full - levels:
                child = levels | {level}
                if p + views.bound(child) > limit:
                    continue
                if child not in following or p < following[child].p:
                    following[child] = Reached(p, [])
                if p == following[child].p:
                    following[child].paths.extend((*path, level) for path in reached.paths)
        layer = following
    return layer[full].paths
