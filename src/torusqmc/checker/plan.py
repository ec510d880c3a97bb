"""The `format` check on a plan: what is to be searched, and how the search is split into shards."""

import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import ClassVar

from .documents import parse_document
from .files import REFERENCE, File, follow, read_bytes
from .floor import Floor, read_floor
from .limits import CONVEX_GAMMA, MAX_N, MAX_TABLES, MAX_WIDE_SCREEN_N, REACH_LIMIT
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
class WideScreen:
    """The constants of Lemma 14."""

    level: Fraction  # θ₀
    c: int  # C


@dataclass(frozen=True)
class Pruning:
    """What lets a `pruned` or `wide` search leave classes out."""

    floor: Floor
    threshold: Fraction  # T
    pair_rule: bool
    screen: Screen | WideScreen | None


@dataclass(frozen=True)
class Plan:
    """A `torusqmc-plan` document."""

    file: File
    n: int
    method: str
    reach: Fraction  # the greatest γ that the search serves
    pruning: Pruning | None  # None for `exhaustive`
    shards: tuple[tuple[Prefix, ...], ...]
    dimension: ClassVar[int] = 2


def read_plan(root: Path, file: File) -> Plan:
    """Read a plan and its floor. The limits that are checked here give the replay its integer ranges."""
    with checking("format", file.path):
        fields = parse_document(read_bytes(file), "plan")
        need("dimension" not in fields.values, "a plan of the plane has no dimension")
        method = fields.get("method", OneOf(("pruned", "wide", "exhaustive")))
        n = fields.get("n", Between(1, MAX_N[method]))
        prefix = ListOf(Between(0, n - 1), max_length=n)
        shards = fields.get("shards", ListOf(ListOf(prefix), max_length=MAX_TABLES))
        for prefixes in shards:
            need(() not in prefixes, "a prefix is empty")
        reach = read_reach(fields, method)
        if method == "exhaustive":
            check_no_pruning(fields)
            pruning = None
        else:
            pruning = read_pruning(root, fields, n, method, reach)
        return Plan(file=file, n=n, method=method, reach=reach, pruning=pruning, shards=shards)


def read_reach(fields: Fields, method: str) -> Fraction:
    """Read Γ from a `wide` plan or entry. Every other search serves the γ up to 6."""
    if method != "wide":
        return Fraction(CONVEX_GAMMA)
    reach = fields.get("reach", RATIONAL)
    need(CONVEX_GAMMA < reach < REACH_LIMIT, "the reach is outside (6, 24)", "format")
    return reach


def read_pruning(root: Path, fields: Fields, n: int, method: str, reach: Fraction) -> Pruning:
    """Read the keys of a `pruned` or `wide` plan."""
    threshold = fields.get("threshold", RATIONAL)
    need(0 <= threshold <= 1, "T is outside [0, 1]")
    constants = fields.get("screen", NullOr(OBJECT))
    floor = read_floor(follow(root, fields.get("floor", REFERENCE)), n)
    pair_rule = fields.get("pair_rule", BOOLEAN)
    screen: Screen | WideScreen | None
    if method == "wide":
        need(Fraction(1, 24) <= floor.claim.nu < 1 / reach, "nu is out of range", "threshold")
        screen = None if constants is None else read_wide_screen(Fields(constants), n, reach)
    else:
        screen = None if constants is None else read_screen(Fields(constants), n)
    return Pruning(floor=floor, threshold=threshold, pair_rule=pair_rule, screen=screen)


def read_screen(fields: Fields, n: int) -> Screen:
    """Read a screen, and run the part of `screen` that says 0 < w ≤ N³/3."""
    level = fields.get("level", RATIONAL)
    weight = fields.get("weight", INTEGER)
    need(0 < 3 * weight <= n**3, "the weight is above N³/3 or ≤ 0", "screen")
    need(0 <= level <= 1, "θ₀ is outside [0, 1]")
    return Screen(level=level, weight=weight)


def read_wide_screen(fields: Fields, n: int, reach: Fraction) -> WideScreen:
    """Read the screen of a `wide` plan, and run the part of `screen` that Lemma 14 starts with."""
    level = fields.get("level", RATIONAL)
    c = math.floor(1536 * (1 / reach - Fraction(1, 24)))
    need(n <= MAX_WIDE_SCREEN_N, "a wide screen is past the limit of N = 64", "screen")
    need(c >= 1, "the reach is too great for a screen", "screen")
    need(0 <= level <= 1, "θ₀ is outside [0, 1]")
    return WideScreen(level=level, c=c)


def check_no_pruning(fields: Fields) -> None:
    """Refuse an `exhaustive` plan that names a way to leave classes out."""
    fields.get("floor", NULL)
    fields.get("threshold", NULL)
    fields.get("screen", NULL)
    fields.get("pair_rule", Exactly(False))
