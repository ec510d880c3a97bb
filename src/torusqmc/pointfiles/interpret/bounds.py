"""Designs in their own units: the value v between the limits a and b is the coordinate (v − a)/(b − a)."""

import re

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import shown
from torusqmc.pointfiles.options import Bounds, Options
from torusqmc.pointfiles.table import CHOOSE, Table, are_integers

_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def bounds_of(table: Table, chosen: list[int], options: Options) -> Bounds | None:
    """Return a pair of limits for each chosen column, if the user gave any."""
    if len(options.limits) > 1 and len(options.limits) != len(chosen):
        raise TorusError(
            f"--bounds has {len(options.limits)} pairs, but {table.describe_all(chosen)} would be read: "
            f"give one pair for all or one for each, or {CHOOSE}"
        )
    return options.limits * len(chosen) if len(options.limits) == 1 else options.limits or None


def from_bounds(table: Table, chosen: list[int], bounds: Bounds, *, closed: bool) -> NDArray[np.float64]:
    """Return the chosen columns, scaled to [0, 1]."""
    values = table.values[:, chosen]
    low, high = np.array(bounds).T
    if isinstance(table.fields, np.ndarray) and table.fields.dtype == np.float32:
        slack = np.maximum(abs(low), abs(high)) * 2.0**-24  # its 0.1 is a little over ours
        values = np.where((values >= low - slack) & (values <= high + slack), values.clip(low, high), values)
    if outside := table.first_outside(chosen, (values >= low) & (values <= high)):
        row, place = outside
        raise table.error(
            row,
            f"{table.describe_field(row, chosen[place])} is outside its bounds "
            f"{low[place]:.15g}:{high[place]:.15g}",
        )
    _check_thousands(table, chosen, bounds)
    points: NDArray[np.float64] = (values - low) / (high - low)
    if closed:
        return points
    if len(points) > 1 and are_integers(points) and points.any():
        raise table.error(
            0,
            "every value is at one of its bounds, which for a periodic measure are one place: "
            "widen the bounds, or scale a two-level design with --levels 2",
        )
    _note_both_limits(table, chosen, bounds, points)
    return points


def _note_both_limits(table: Table, chosen: list[int], bounds: Bounds, points: NDArray[np.float64]) -> None:
    """A periodic measure takes runs at both limits for neighbours, which their author hardly means."""
    both = np.flatnonzero((points == 0).any(axis=0) & (points == 1).any(axis=0))
    if not len(both):
        return
    wider = list(bounds)
    for place in both:
        low, high = bounds[place]
        half_step = (high - low) / (len(np.unique(points[:, place])) - 1) / 2
        wider[place] = (low - half_step, high + half_step)
    table.notes.append(
        f"there are runs at both limits of {table.describe_all([chosen[place] for place in both])}, and for "
        "the periodic measures those are one place; to keep them apart there too, widen the limits by half "
        "a step: "
        f"--bounds {','.join(f'{low:.10g}:{high:.10g}' for low, high in wider)}"
    )


def _check_thousands(table: Table, chosen: list[int], bounds: Bounds) -> None:
    """Refuse 1,200 if it may be 1200, and so 1.200 where other values have a decimal comma."""
    if isinstance(table.fields, np.ndarray) and table.fields.dtype != object:
        return
    if not any("," in row[column] for row in table.fields for column in chosen):
        return
    for column, (low, high) in zip(chosen, bounds, strict=True):
        texts = table.column_text(column)
        for mark in ",.":
            rows = [row for row, text in enumerate(texts) if mark in text]
            larger = table.values[rows, column] * 1000
            is_grouped = bool(rows) and all(_GROUPED.fullmatch(texts[row]) for row in rows)
            if is_grouped and ((larger >= low) & (larger <= high)).all():
                raise table.error(
                    rows[0],
                    f"the {shown(mark)} of {table.describe_field(rows[0], column)} may mark decimals or "
                    "thousands: write decimals with a point, and thousands with no mark",
                )
