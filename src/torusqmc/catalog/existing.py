"""The runs that a caller has made already, and wants a design to start with."""

import numpy as np

from torusqmc.discrepancy.inputs import Points, exact_integers, float_points, point_table
from torusqmc.errors import TorusError
from torusqmc.model.design import Design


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
        numerators, denominator = exact_integers(float_points(table))
    except TorusError as error:
        advice = "; scale runs in their own units to the unit cube first" if "[0, 1]" in str(error) else ""
        raise TorusError(f"existing: {str(error).replace('points[', 'existing[')}{advice}") from None
    return Design(denominator, *numerators.T.tolist(), given=len(numerators))


def check_extendable(given: Design, n: int, dimension: int) -> None:
    """Refuse runs that cannot start a design of this size."""
    if given.dimension != dimension:
        raise TorusError(f"the existing runs have {given.dimension} factors, but the design has {dimension}")
    if given.n > n:
        raise TorusError(f"there are {given.n} existing runs, more than N = {n}, which counts them too")
