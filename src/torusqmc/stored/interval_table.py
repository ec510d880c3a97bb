"""intervals.csv. It is apart from the receipts, so that the job of each N need not import pandas."""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

import pandas as pd

from torusqmc.checker import Interval
from torusqmc.errors import TorusError
from torusqmc.model.symmetry import format_permutation
from torusqmc.stored.summary import PROVED, UNDECIDED
from torusqmc.tables import csv_text, read_csv, reading, text_table

_COLUMNS = ["n", "gamma_low", "gamma_high", "status", "permutation"]
_MAX_PLACES = 60


def intervals_csv(verified: Iterable[tuple[int, Interval]]) -> str:
    """Return the table, with neighbours of the same classes joined."""
    ordered = sorted(verified, key=lambda pair: (pair[0], pair[1].low))
    table = _checked(text_table(_COLUMNS, (_row(n, interval) for n, interval in ordered)))
    before = table.shift()
    continues = (
        table["n"].eq(before["n"])
        & table["permutation"].eq(before["permutation"])
        & table["gamma_low"].eq(before["gamma_high"])
    )
    ends = dict.fromkeys(_COLUMNS, "first") | {"gamma_high": "last"}
    return csv_text(table.groupby((~continues).cumsum()).agg(ends))


def read_intervals(path: Path) -> pd.DataFrame:
    """Read the table, which is in the order of N and γ."""
    table = read_csv(path, _COLUMNS)
    with reading(path):
        return _checked(table)


def _row(n: int, interval: Interval) -> list[object]:
    status = PROVED if len(interval.classes) == 1 else UNDECIDED
    classes = "; ".join(map(format_permutation, interval.classes))
    return [n, _exactly(interval.low), _exactly(interval.high), status, classes]


def _checked(table: pd.DataFrame) -> pd.DataFrame:
    for row in table.itertuples():
        if Fraction(row.gamma_low) > Fraction(row.gamma_high):
            raise TorusError(
                f"the row of N = {row.n} from γ = {row.gamma_low} to {row.gamma_high} "
                "has its lower end above its upper end"
            )
    return table


def _exactly(value: Fraction) -> str:
    """Write a decimal where there is one, since that is what a spreadsheet reads.

    >>> _exactly(Fraction(6)), _exactly(Fraction(1, 80)), _exactly(Fraction(20, 3))
    ('6', '0.0125', '20/3')
    """
    for places in range(_MAX_PLACES):
        if (scaled := value * 10**places).denominator == 1:
            whole, digits = divmod(scaled.numerator, 10**places)
            return f"{whole}.{digits:0{places}d}" if places else str(whole)
    return str(value)
