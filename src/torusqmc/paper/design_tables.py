"""The published tables of uniform designs. They serve for comparison only, and the file credits them."""

from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from torusqmc.model.case import Case
from torusqmc.model.space import parse_space

DATA = Path(__file__).with_name("design_tables.csv")
_TIE = Fraction(1, 10**9)  # the values are SciPy's floats, which lose some of their 12 digits


class Comparison(NamedTuple):
    """A table's squared discrepancy, and whether ours is "improved", "equal" or "worse"."""

    published: Fraction
    verdict: str


@cache
def published_squares() -> dict[Case, Fraction]:
    """Return the squared discrepancy of each table's design."""
    rows = pd.read_csv(DATA, comment="#", dtype={"squared": str}).itertuples(index=False)
    return {
        Case(n, parse_space(dimension=dimension, measure=measure, levels=levels)): Fraction(square)
        for measure, n, dimension, levels, square in rows
    }


def beside_the_tables(case: Case, square: Fraction) -> Comparison | None:
    """Compare a design's squared discrepancy with the tables', if they have that case."""
    if (published := published_squares().get(case)) is None:
        return None
    excess = square / published - 1
    return Comparison(published, "equal" if abs(excess) <= _TIE else "worse" if excess > 0 else "improved")
