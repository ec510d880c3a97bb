"""The runs that a caller has made already, and wants a design to start with."""

import numpy as np

from torusqmc.discrepancy.inputs import OutsideTheCube, Points, exact_integers, float_points, point_table
from torusqmc.errors import TorusError
from torusqmc.model.design import Design
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE, MAX_DIMENSION


def parse_existing(existing: Points, dimension: object = None) -> Design:
    """Return the runs exactly as the floats that they are. A flat array needs the `dimension` 1.

    >>> parse_existing([[0.5, 1]]).axes
    ([1], [2])
    """
    try:
        if len(shape := np.shape(np.asarray(existing, dtype=object))) == 2 and shape[0] == 0 < shape[1]:
            return Design(1, *[()] * shape[1])
        if len(shape) == 1 and dimension != 1:
            raise TorusError(
                f"the array must have a row for each run and a column for each factor, not the shape {shape}"
            )
        table = point_table(existing, dtype=None)
        if len(table) > MAX_BEST_KNOWN_SIZE:
            raise TorusError(
                f"{len(table):,} runs are more than a design may have, which is {MAX_BEST_KNOWN_SIZE}"
            )
        numerators, denominator = exact_integers(float_points(table))
    except TorusError as error:
        advice = (
            "; scale runs in their own units to the unit cube first"
            if isinstance(error, OutsideTheCube)
            else ""
        )
        raise TorusError(f"existing: {str(error).replace('points[', 'existing[')}{advice}") from None
    return Design(denominator, *numerators.T.tolist(), given=len(numerators))


def check_extendable(shape: tuple[int, ...], n: int, dimension: int) -> None:
    """Refuse so many runs, of so many factors, if they cannot start a design of this size."""
    runs, factors = shape
    if factors != dimension:
        raise TorusError(f"the existing runs have {factors} factors, but the design has {dimension}")
    if runs > n:
        raise TorusError(f"there are {runs:,} existing runs, more than N = {n}, which counts them too")
    if runs and (n > MAX_BEST_KNOWN_SIZE or dimension > MAX_DIMENSION):
        raise TorusError(
            f"runs are extended up to N = {MAX_BEST_KNOWN_SIZE}, in up to {MAX_DIMENSION} dimensions"
        )
