"""Refuse a column of weights, since all points weigh 1/N here."""

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.names import WEIGHT, are_coordinates
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import CHOOSE, Table, as_option

MIN_UNEQUAL_WEIGHTS = 5  # fewer coordinates may well add up to 1
PLAIN_NAMES = {"weight", "weights", "wt", "wts", "wgt", "wgts", "w_i", "w_j", "w_k", "wi", "wj", "wk"}


def check_named_weights(table: Table, chosen: list[int], options: Options) -> None:
    """Refuse a column that is named as weights are. A name such as `w` or `body weight` may be a factor's."""
    names = [table.column_name(column) for column in chosen]
    for column, name in zip(chosen, names, strict=True):
        if not WEIGHT.fullmatch(name) or (name == "w" and "v" in names):
            continue
        values, others = table.values[:, column], [other for other in names if other != name]
        is_odd = len(others) > 1 and are_coordinates(others) and all(each[-1].isdigit() for each in others)
        is_plain = name in PLAIN_NAMES and not options.has_own_units
        is_equal = len(values) > 1 and values.min() == values.max()
        adds_up = len(values) > 2 and _adds_up_to_one(values)
        if is_odd or is_plain or (values.min() > 0 and (is_equal or adds_up)):
            raise _error(table, chosen, column, "holds weights")
        if name != "w":
            table.notes.append(
                f"{table.describe(column)} was read as a coordinate: if it weighs the points, {CHOOSE}"
            )


def check_unnamed_weights(table: Table, chosen: list[int]) -> None:
    """Refuse a first or last column that adds up to 1 or is all 1, unless its name is a coordinate's."""
    n = len(table.values)
    for column in (chosen[-1], chosen[0]) if len(chosen) > 1 and n > 1 else ():
        values = table.values[:, column]
        if are_coordinates([table.column_name(column)]) or values.min() <= 0:
            continue
        is_constant, adds_up = values.min() == values.max(), _adds_up_to_one(values)
        is_telling = n > 2 or len(chosen) > 2
        if (adds_up and (n >= MIN_UNEQUAL_WEIGHTS or (is_constant and is_telling))) or (
            is_constant and values[0] == 1 and n > 2 and len(chosen) > 2
        ):
            raise _error(table, chosen, column, "may hold weights")
        if len(chosen) > 2 and n > 2 and (adds_up or is_constant):
            reason = "is constant" if is_constant else "adds up to 1"
            table.notes.append(f"{table.describe(column)} {reason}, as weights might: if so, {CHOOSE}")


def _adds_up_to_one(values: NDArray[np.float64]) -> bool:
    """Return whether the sum is 1 as nearly as the printed digits allow. Equal values all round one way."""
    excess = abs(values.sum() - 1)
    if excess >= (0.035 if values.min() == values.max() else 0.002):
        return False
    digits = next((k for k in range(7) if (values.round(k) == values).all()), 7)
    return bool(excess <= len(values) * 10.0**-digits / 2)


def _error(table: Table, chosen: list[int], column: int, cause: str) -> TorusError:
    others = [other for other in chosen if other != column]
    advice = f"leave it out with {as_option(others)}, or keep" if others else "keep"
    return table.error(
        0,
        f"{table.describe(column)} {cause}, and all points weigh 1/N here: "
        f"{advice} it as a coordinate with {as_option(chosen)}",
    )
