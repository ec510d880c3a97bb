"""The error of the best rank-1 lattice and of SciPy's samplers in the plane."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
from gmpy2 import mpq

from torusqmc.discrepancy.pairs import squared_errors
from torusqmc.model.case import Case
from torusqmc.model.decimals import decimal_root
from torusqmc.model.grid import best_lattice, grid_energy, squared_error
from torusqmc.model.space import Space
from torusqmc.report.samplers import SAMPLERS, SEEDS
from torusqmc.tables import text_table


def rival_errors(cases: Iterable[Case]) -> pd.DataFrame:
    """Return a wce for each N, γ and construction. A sampler's is the root mean square over five seeds."""
    spaces_of: dict[int, list[Space]] = {}
    for case in cases:
        spaces_of.setdefault(case.n, []).append(case.space)
    rows = (row for n, spaces in spaces_of.items() for row in _rivals(n, spaces))
    return text_table(["n", "gamma", "lattice", *SAMPLERS], rows)


def _rivals(n: int, spaces: list[Space]) -> Iterator[list[object]]:
    lattice_energy = grid_energy(best_lattice(n))
    mean_squares = [
        np.array([squared_errors(sampler(n, seed), spaces) for seed in SEEDS], dtype=float).mean(axis=0)
        for sampler in SAMPLERS.values()
    ]
    for space, *squares in zip(spaces, *mean_squares, strict=True):
        lattice = decimal_root(squared_error(n, mpq(space.gamma), lattice_energy))
        yield [n, space.gamma, lattice, *(f"{np.sqrt(square):.6g}" for square in squares)]
