"""The `format` check on a shard: the classes that one part of a search found."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..refusal import checking
from .documents import Table, check_increasing, open_table
from .files import File
from .limits import MAX_NODES
from .plan import Plan
from .shapes import Between, Exactly, Permutation, PermutationOf, Shape


@dataclass(frozen=True)
class Shard:
    """One pass through a `torusqmc-shard` table. Nothing in it counts until `classes` has run out."""

    index: int
    nodes: int
    classes: Iterator[Permutation]


def open_shard(file: File, plan: Plan, index: int | None, row: Shape[Permutation] | None = None) -> Shard:
    """Start to read a shard, which must be the plan's shard `index`, or any of its shards if that is None.

    Its rows name cells, unless the method gives them another shape.
    """
    with checking("format", file.path):
        table = open_table(file, "shard")
        table.header.get("n", Exactly(plan.n))
        table.header.get("plan", Exactly(plan.file.sha256))
        if index is not None:
            table.header.get("index", Exactly(index))
        return Shard(
            index=table.header.get("index", Between(0, plan.shard_count - 1)),
            nodes=table.header.get("nodes", Between(0, MAX_NODES)),
            classes=read_classes(file, table, row or PermutationOf(plan.n, plan.dimension)),
        )


def read_classes(file: File, table: Table, permutation: Shape[Permutation]) -> Iterator[Permutation]:
    """Yield a shard's rows, which are increasing permutations."""
    with checking("format", file.path):
        previous: Permutation = ()
        for row in table.rows:
            sigma = permutation.read(row, "a permutation")
            check_increasing(previous, sigma)
            previous = sigma
            yield sigma
