"""Our results in the paper's plane, rounded as the paper rounds."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pandas as pd

from torusqmc.errors import TorusError
from torusqmc.stored.summary import PROVED, Result, read_plane_results, row_name
from torusqmc.tables import left_join, reading, text_table
from torusqmc.wording import rounded_root

ERROR_GAMMAS = {"wce": Fraction(1), "d2": Fraction(6)}  # the γ at which the paper prints each error
WCE_PER_D2 = 3
NOT_COMPUTED = "not computed"


def read_optima(summary: Path) -> pd.DataFrame:
    """Read the plane's rows of summary.csv as the table of `optima_table`."""
    results = read_plane_results(summary)
    with reading(summary):
        return optima_table(results)


def optima_table(results: Iterable[Result]) -> pd.DataFrame:
    """Return the status of each N and γ, by rising γ. Only a proved row has the further entries."""
    ordered = sorted(results, key=lambda result: (result.space, result.n))
    return text_table(
        ["n", "gamma", "status", "wce", "d2", "permutation", "lattice_generator"],
        ([result.n, result.space.gamma, result.status, *_optimum(result)] for result in ordered),
    )


def with_optima(cases: pd.DataFrame, optima: pd.DataFrame) -> pd.DataFrame:
    """Join the optima to rows that have `n` and `gamma`. The column `missing` says why a row has none."""
    joined = left_join(cases, optima, on=["n", "gamma"])
    reasons = {PROVED: "", "": NOT_COMPUTED}
    joined["missing"] = joined["status"].map(lambda status: reasons.get(status, f"not proved ({status})"))
    return joined


def least_error(result: Result, divisor: int = 1) -> Decimal:
    """Return the wce of a proved row over `divisor`, to the digits that its enclosure decides."""
    return rounded_root((result.wce2_lower or Fraction(0)) / divisor**2, result.wce2_upper / divisor**2)


def _optimum(result: Result) -> list[object]:
    if result.status != PROVED:
        return [None] * 4
    if sorted(map(int, result.permutation.split())) != list(range(result.n)):
        raise TorusError(f"{row_name(result.n, result.space)} has no valid permutation")
    return [
        least_error(result),
        least_error(result, WCE_PER_D2),
        result.permutation,
        result.lattice_generator,
    ]
