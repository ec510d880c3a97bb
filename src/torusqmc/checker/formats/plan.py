"""The `format` check on a plan: the keys that the plans of all searches have."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..refusal import checking, need
from .documents import parse_document
from .files import REFERENCE, File, follow, read_bytes
from .limits import MAX_DIMENSION, MAX_N, MAX_TABLES
from .shapes import LIST, NULL, OBJECT, RATIONAL, TEXT, Between, Fields, NullOr


@dataclass(frozen=True)
class Pruning:
    """What lets a search leave classes out, by a floor."""

    floor: File
    threshold: Fraction  # T
    level: Fraction | None  # θ₀, if there is a screen


@dataclass(frozen=True)
class Plan:
    """A `torusqmc-plan` document."""

    file: File
    fields: Fields  # from which its method reads the other keys
    method: str
    n: int
    dimension: int
    pruning: Pruning | None
    shard_count: int


def read_plan(root: Path, file: File) -> Plan:
    """Read a plan. Its method still has to hold it to its own limits."""
    with checking("format", file.path):
        fields = parse_document(read_bytes(file), "plan")
        shard_count = len(fields.get("shards", LIST))
        need(shard_count <= MAX_TABLES, f"shards is past the limit of {MAX_TABLES} entries")
        return Plan(
            file=file,
            fields=fields,
            method=fields.get("method", TEXT),
            n=fields.get("n", Between(1, MAX_N)),
            dimension=read_dimension(fields),
            pruning=read_pruning(root, fields),
            shard_count=shard_count,
        )


def read_dimension(fields: Fields) -> int:
    """Read the dimension, which a plan names only if it is above 2."""
    if "dimension" not in fields.values:
        return 2
    return fields.get("dimension", Between(3, MAX_DIMENSION))


def read_pruning(root: Path, fields: Fields) -> Pruning | None:
    """Read `floor`, `threshold` and `screen`. With no floor there is no screen, and T is the method's."""
    floor = fields.get("floor", NullOr(REFERENCE))
    if floor is None:
        fields.get("screen", NULL)
        return None
    threshold = fields.get("threshold", RATIONAL)
    need(0 <= threshold <= 1, "T is outside [0, 1]")
    screen = fields.get("screen", NullOr(OBJECT))
    level = None
    if screen is not None:
        level = Fields(screen).get("level", RATIONAL)
        need(0 <= level <= 1, "θ₀ is outside [0, 1]")
    return Pruning(floor=follow(root, floor), threshold=threshold, level=level)
