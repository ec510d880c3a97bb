"""The `format` check on a plan of the plane. Its limits give the replay its integer ranges."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ...formats.floor import Floor, read_plane_floor
from ...formats.limits import CONVEX_GAMMA, MAX_TREE_N
from ...formats.plan import Plan
from ...formats.shapes import BOOLEAN, FALSE, NULL, RATIONAL, Between, Fields, ListOf
from ...refusal import checking, given, need
from .screens import Screen, descent_screen_of, read_gradient_screen
from .threshold import check_nu

MAX_EXHAUSTIVE_N = 13
REACH_LIMIT = 24  # Lemmas 5 and 12 hold below this

Prefix = tuple[int, ...]


@dataclass(frozen=True)
class TreePruning:
    """What lets a search of the plane leave classes out."""

    floor: Floor
    threshold: Fraction  # T
    pair_rule: bool
    screen: Screen | None


@dataclass(frozen=True)
class Tree:
    """A plan of the plane: which prefixes are to be searched, and by which shard."""

    plan: Plan
    reach: Fraction  # the greatest γ that the search serves
    pruning: TreePruning | None
    shards: tuple[tuple[Prefix, ...], ...]


def read_exhaustive_tree(plan: Plan) -> Tree:
    """Read an `exhaustive` plan, which names no way to leave classes out."""
    with checking("format", plan.file.path):
        shards = read_prefixes(plan, MAX_EXHAUSTIVE_N)
        plan.fields.get("floor", NULL)
        plan.fields.get("threshold", NULL)
        plan.fields.get("pair_rule", FALSE)
        return Tree(plan=plan, reach=Fraction(CONVEX_GAMMA), pruning=None, shards=shards)


def read_pruned_tree(plan: Plan) -> Tree:
    """Read a `pruned` plan and its floor."""
    with checking("format", plan.file.path):
        shards = read_prefixes(plan, MAX_TREE_N)
        level = given(plan.pruning, "a floor").level
        screen = None if level is None else read_gradient_screen(plan, level)
        pruning = read_tree_pruning(plan, screen)
        return Tree(plan=plan, reach=read_pruned_reach(plan.fields), pruning=pruning, shards=shards)


def read_wide_tree(plan: Plan) -> Tree:
    """Read a `wide` plan and its floor, whose ν must lie under 1/Γ."""
    with checking("format", plan.file.path):
        shards = read_prefixes(plan, MAX_TREE_N)
        reach = read_wide_reach(plan.fields)
        level = given(plan.pruning, "a floor").level
        pruning = read_tree_pruning(plan, screen=None)
        check_nu(pruning.floor.claim.nu, 1 / reach)
        if level is not None:
            pruning = replace(pruning, screen=descent_screen_of(plan.n, level, reach))
        return Tree(plan=plan, reach=reach, pruning=pruning, shards=shards)


def read_pruned_reach(fields: Fields) -> Fraction:
    """Read Γ from a `pruned` plan or entry, which may leave out a reach of 6."""
    reach = RATIONAL.read(fields.values.get("reach", str(CONVEX_GAMMA)), "reach")
    need(0 < reach <= CONVEX_GAMMA, "the reach is outside (0, 6]", "format")
    return reach


def read_wide_reach(fields: Fields) -> Fraction:
    """Read Γ from a `wide` plan or entry."""
    reach = fields.get("reach", RATIONAL)
    need(CONVEX_GAMMA < reach < REACH_LIMIT, "the reach is outside (6, 24)", "format")
    return reach


def read_prefixes(plan: Plan, max_n: int) -> tuple[tuple[Prefix, ...], ...]:
    """Read the prefixes of each shard, for an N within the limit."""
    n = plan.fields.get("n", Between(1, max_n))
    prefix = ListOf(Between(0, n - 1), max_length=n)
    shards = plan.fields.get("shards", ListOf(ListOf(prefix)))
    for prefixes in shards:
        need(() not in prefixes, "a prefix is empty")
    return shards


def read_tree_pruning(plan: Plan, screen: Screen | None) -> TreePruning:
    """Read the floor and the rules of a plan that prunes."""
    pruning = given(plan.pruning, "a floor")
    return TreePruning(
        floor=read_plane_floor(pruning.floor, plan.n),
        threshold=pruning.threshold,
        pair_rule=plan.fields.get("pair_rule", BOOLEAN),
        screen=screen,
    )
