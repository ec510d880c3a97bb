"""The `format` check on a plan in three dimensions. Its limits give the replay its integer ranges."""

from dataclasses import dataclass
from fractions import Fraction

from ...formats.limits import CONVEX_GAMMA
from ...formats.plan import Plan
from ...formats.shapes import INTEGER, NULL, RATIONAL, Between, ListOf
from ...refusal import checking, given, need

MAX_PRUNED_N = 13
MAX_EXHAUSTIVE_N = 8
MIN_SCREEN_N = 4
MIN_SCREEN_GAMMA = Fraction(1, 64)


@dataclass(frozen=True)
class CubePlan:
    """A plan in three dimensions, which serves one γ."""

    plan: Plan
    gamma: Fraction


def read_exhaustive_plan(plan: Plan) -> CubePlan:
    """Read an `exhaustive` plan, which names no way to leave classes out."""
    with checking("format", plan.file.path):
        plan.fields.get("floor", NULL)
        plan.fields.get("threshold", NULL)
        return read_cube_plan(plan, MAX_EXHAUSTIVE_N)


def read_pruned_plan(plan: Plan) -> CubePlan:
    """Read a `pruned` plan, and run the part of `screen` that Lemma 23 starts with."""
    with checking("format", plan.file.path):
        cube = read_cube_plan(plan, MAX_PRUNED_N)
        if given(plan.pruning, "a floor").level is not None:
            in_range = plan.n >= MIN_SCREEN_N and cube.gamma >= MIN_SCREEN_GAMMA
            need(in_range, "a screen needs N ≥ 4 and γ ≥ 1/64", "screen")
        return cube


def read_cube_plan(plan: Plan, max_n: int) -> CubePlan:
    """Read the keys that both kinds of plan have, for an N within the limit."""
    plan.fields.get("n", Between(1, max_n))
    gamma = plan.fields.get("gamma", RATIONAL)
    need(0 < gamma <= CONVEX_GAMMA, "gamma is outside (0, 6]")
    listed = plan.fields.get("shards", ListOf(INTEGER))
    need(listed == tuple(range(plan.shard_count)), "the shards are not the list 0, 1, …")
    return CubePlan(plan=plan, gamma=gamma)
