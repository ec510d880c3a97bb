"""The `format` check on a plan: what is to be searched, and how the search is split into shards."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .documents import parse_document
from .files import REFERENCE, File, follow, read_bytes
from .floor import Floor, read_floor
from .limits import MAX_N, MAX_TABLES
from .refusal import checking, need
from .shapes import (
    BOOLEAN,
    INTEGER,
    NULL,
    OBJECT,
    RATIONAL,
    Between,
    Exactly,
    Fields,
    ListOf,
    NullOr,
    OneOf,
)

Prefix = tuple[int, ...]


@dataclass(frozen=True)
class Screen:
    """The constants of Lemma 8."""

    level: Fraction  # θ₀
    weight: int  # w


@dataclass(frozen=True)
class Pruning:
    """What lets a `pruned` search leave classes out."""

    floor: Floor
    threshold: Fraction  # T
    pair_rule: bool
    screen: Screen | None


@dataclass(frozen=True)
class Plan:
    """A `torusqmc-plan` document."""

    file: File
    n: int
    method: str
    pruning: Pruning | None  # None for `exhaustive`
    shards: tuple[tuple[Prefix, ...], ...]


def read_plan(root: Path, file: File) -> Plan:
    """Read a plan and its floor. The limits that are checked here give the replay its integer ranges."""
    with checking("format", file.path):
        fields = parse_document(read_bytes(file), "plan")
        method = fields.get("method", OneOf(("pruned", "exhaustive")))
        n = fields.get("n", Between(1, MAX_N[method]))
        prefix = ListOf(Between(0, n - 1), max_length=n)
        shards = fields.get("shards", ListOf(ListOf(prefix), max_length=MAX_TABLES))
        for prefixes in shards:
            need(() not in prefixes, "a prefix is empty")
        if method == "pruned":
            pruning = read_pruning(root, fields, n)
        else:
            check_no_pruning(fields)
            pruning = None
        return Plan(file=file, n=n, method=method, pruning=pruning, shards=shards)


def read_pruning(root: Path, fields: Fields, n: int) -> Pruning:
    """Read the keys of a `pruned` plan."""
    threshold = fields.get("threshold", RATIONAL)
    need(0 <= threshold <= 1, "T is outside [0, 1]")
    screen = fields.get("screen", NullOr(OBJECT))
    return Pruning(
        floor=read_floor(follow(root, fields.get("floor", REFERENCE)), n),
        threshold=threshold,
        pair_rule=fields.get("pair_rule", BOOLEAN),
        screen=None if screen is None else read_screen(Fields(screen), n),
    )


def read_screen(fields: Fields, n: int) -> Screen:
    """Read a screen, and run the part of `screen` that says 0 < w ≤ N³/3."""
    level = fields.get("level", RATIONAL)
    weight = fields.get("weight", INTEGER)
    need(0 < 3 * weight <= n**3, "the weight is above N³/3 or ≤ 0", "screen")
    need(0 <= level <= 1, "θ₀ is outside [0, 1]")
    return Screen(level=level, weight=weight)


def check_no_pruning(fields: Fields) -> None:
    """Refuse an `exhaustive` plan that names a way to leave classes out."""
    fields.get("floor", NULL)
    fields.get("threshold", NULL)
    fields.get("screen", NULL)
    fields.get("pair_rule", Exactly(False))
