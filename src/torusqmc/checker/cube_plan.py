"""The `format` check on a plan in three dimensions."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import ClassVar

from .documents import parse_document
from .files import REFERENCE, File, follow, read_bytes
from .limits import CONVEX_GAMMA, MAX_SPACE_N, MAX_TABLES
from .refusal import checking, need
from .shapes import INTEGER, NULL, OBJECT, RATIONAL, Between, Exactly, Fields, ListOf, NullOr, OneOf

MIN_SCREEN_N = 4
MIN_SCREEN_GAMMA = Fraction(1, 64)


@dataclass(frozen=True)
class CubePruning:
    """What lets a `pruned` search leave classes out."""

    floor: File
    threshold: Fraction  # T
    level: Fraction | None  # θ₀, if there is a screen


@dataclass(frozen=True)
class CubePlan:
    """A `torusqmc-plan` document with the dimension 3."""

    file: File
    n: int
    gamma: Fraction
    method: str
    pruning: CubePruning | None  # None for `exhaustive`
    shards: range
    dimension: ClassVar[int] = 3


def is_cube_plan(file: File) -> bool:
    """Say whether a plan names a dimension, which one of the plane does not, to choose its reader."""
    with checking("format", file.path):
        return "dimension" in parse_document(read_bytes(file), "plan").values


def read_cube_plan(root: Path, file: File) -> CubePlan:
    """Read a plan. The limits that are checked here give the replay its integer ranges."""
    with checking("format", file.path):
        fields = parse_document(read_bytes(file), "plan")
        fields.get("dimension", Exactly(CubePlan.dimension))
        method = fields.get("method", OneOf(("pruned", "exhaustive")))
        n = fields.get("n", Between(1, MAX_SPACE_N[method]))
        gamma = fields.get("gamma", RATIONAL)
        need(0 < gamma <= CONVEX_GAMMA, "gamma is outside (0, 6]")
        listed = fields.get("shards", ListOf(INTEGER, max_length=MAX_TABLES))
        shards = range(len(listed))
        need(listed == tuple(shards), "the shards are not the list 0, 1, …")
        if method == "exhaustive":
            for key in "floor", "threshold", "screen":
                fields.get(key, NULL)
            pruning = None
        else:
            pruning = read_cube_pruning(root, fields, n, gamma)
        return CubePlan(file=file, n=n, gamma=gamma, method=method, pruning=pruning, shards=shards)


def read_cube_pruning(root: Path, fields: Fields, n: int, gamma: Fraction) -> CubePruning:
    """Read the keys of a `pruned` plan, and run the part of `screen` that Lemma 23 starts with."""
    threshold = fields.get("threshold", RATIONAL)
    need(0 <= threshold <= 1, "T is outside [0, 1]")
    screen = fields.get("screen", NullOr(OBJECT))
    level = None
    if screen is not None:
        level = Fields(screen).get("level", RATIONAL)
        need(0 <= level <= 1, "θ₀ is outside [0, 1]")
        need(n >= MIN_SCREEN_N and gamma >= MIN_SCREEN_GAMMA, "a screen needs N ≥ 4 and γ ≥ 1/64", "screen")
    return CubePruning(floor=follow(root, fields.get("floor", REFERENCE)), threshold=threshold, level=level)
