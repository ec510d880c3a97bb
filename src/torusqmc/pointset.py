"""A point set, with what is known about it."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from torusqmc.symmetry import Permutation


@dataclass(frozen=True, eq=False)
class PointSet:
    """N points on the torus, and what is known about them. `numpy.asarray` gives the points.

    `status` is "proved", "best-known" (optimality is not proved) or "undecided" (another class may be
    as good). `wce` is their worst-case error, a root. The least wce² of any N points lies between
    `wce2_lower`, which is None if no floor is known, and `wce2_upper`.
    """

    n: int
    gamma: Fraction
    points: NDArray[np.float64] = field(repr=False)
    status: str
    wce: float
    wce2_lower: Fraction | None = field(repr=False)
    wce2_upper: Fraction = field(repr=False)
    permutation: Permutation
    lattice_generator: int | None
    config: str

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.points, dtype=dtype, copy=copy)
