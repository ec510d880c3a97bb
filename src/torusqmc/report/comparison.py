"""The error of our sets beside the floor, the best rank-1 lattice and SciPy's samplers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
import pandas as pd
from gmpy2 import mpq

from torusqmc.discrepancy.pairs import squared_errors
from torusqmc.files import follow
from torusqmc.floors.floor import Floor
from torusqmc.floors.gap import least_energy
from torusqmc.model.decimals import decimal_root
from torusqmc.model.grid import best_lattice, grid_energy, squared_error
from torusqmc.model.space import Space
from torusqmc.report.samplers import SAMPLERS, SEEDS
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.summary import Result, check_ends
from torusqmc.tables import left_join, text_table


def read_floors(folder: Path, results: Iterable[Result]) -> dict[Result, mpq]:
    """Return the least energy that the floor of each certificate allows, if it names one."""
    least = {}
    for n, of_size in groupby(results, key=lambda result: result.n):
        floors = {}  # several γ share one, which can be large
        for result in of_size:
            if named := Certificate.read(folder / result.certificate).evidence.floor:
                if named["sha256"] not in floors:
                    floors[named["sha256"]] = Floor.read(follow(folder, named), n).claim
                least[result] = least_energy([floors[named["sha256"]]], 1 / mpq(result.space.gamma))
    return least


def compare(results: Sequence[Result], floors: Mapping[Result, mpq]) -> pd.DataFrame:
    """Return a wce for each N, γ and construction. A sampler's is the root mean square over five seeds."""
    ours = text_table(
        ["n", "gamma", "status", "wce", "floor"],
        ([each.n, each.space.gamma, each.status, each.wce, _floor(each, floors)] for each in results),
    )
    spaces_of: dict[int, list[Space]] = {}
    for result in results:
        spaces_of.setdefault(result.n, []).append(result.space)
    rivals = (row for n, spaces in spaces_of.items() for row in _rivals(n, spaces))
    return left_join(ours, text_table(["n", "gamma", "lattice", *SAMPLERS], rivals), on=["n", "gamma"])


def _floor(result: Result, floors: Mapping[Result, mpq]) -> str | None:
    if result not in floors:
        return None
    square = squared_error(result.n, mpq(result.space.gamma), floors[result])
    check_ends(result.n, result.space, square, result.wce2_upper)
    return decimal_root(square)


def _rivals(n: int, spaces: list[Space]) -> Iterator[list[object]]:
    lattice_energy = grid_energy(best_lattice(n))
    mean_squares = [
        np.array([squared_errors(sampler(n, seed), spaces) for seed in SEEDS], dtype=float).mean(axis=0)
        for sampler in SAMPLERS.values()
    ]
    for space, *squares in zip(spaces, *mean_squares, strict=True):
        lattice = decimal_root(squared_error(n, mpq(space.gamma), lattice_energy))
        yield [n, space.gamma, lattice, *(f"{np.sqrt(square):.6g}" for square in squares)]
