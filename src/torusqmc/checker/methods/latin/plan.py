"""`format` and `cover` on a plan of Latin designs. Its limits give the replay its integer ranges."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...formats.plan import Plan
from ...formats.shapes import INTEGER, NULL, RATIONAL, Between, ListOf
from ...refusal import checking, need

MAX_LATIN_N = 62
MAX_THRESHOLD = 2**29 - 1
MAX_VIEWS = 2**30


class Band(NamedTuple):
    """The levels from `low` to under `high`, among N."""

    n: int
    low: int  # a
    high: int  # a′

    @property
    def views(self) -> int:
        """The number of its views."""
        return (self.low + 1) * (self.n - self.high + 1) * 2 ** (self.high - self.low)


@dataclass(frozen=True)
class LatinPlan:
    """A plan that has passed both checks."""

    plan: Plan
    threshold: int  # T
    bands: tuple[Band, ...]


def read_latin_plan(plan: Plan) -> LatinPlan:
    """Read the keys of a `latin` plan, and run `cover` on its cuts."""
    with checking("format", plan.file.path):
        n = plan.fields.get("n", Between(1, MAX_LATIN_N))
        plan.fields.get("floor", NULL)
        threshold = plan.fields.get("threshold", RATIONAL)
        need(threshold.denominator == 1, "T is not an integer")
        need(0 <= threshold <= MAX_THRESHOLD, "T is under 0 or past the limit of 2²⁹ − 1")
        (cuts,) = plan.fields.get("shards", ListOf(ListOf(INTEGER), length=1))
    with checking("cover", plan.file.path):
        return LatinPlan(plan=plan, threshold=int(threshold), bands=bands_of(cuts, n))


def bands_of(cuts: tuple[int, ...], n: int) -> tuple[Band, ...]:
    """`cover`: the cuts divide the levels into bands, symmetrically, and their views are within the limit."""
    need(cuts[:1] == (0,) and cuts[-1] == n, "the cuts do not run from 0 to N")
    need(all(low < high for low, high in pairwise(cuts)), "the cuts do not increase")
    need(all(n - cut in cuts for cut in cuts), "the cuts are not symmetric")
    bands = tuple(Band(n, low, high) for low, high in pairwise(cuts))
    need(sum(band.views for band in bands) <= MAX_VIEWS, "the views are past the limit of 2³⁰")
    return bands
