"""The error of our sets beside the floor, the best rank-1 lattice and SciPy's samplers."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd
from gmpy2 import mpq

from torusqmc.files import follow
from torusqmc.floors.floor import Floor
from torusqmc.floors.gap import least_energy
from torusqmc.model.decimals import decimal_root
from torusqmc.model.grid import squared_error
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


def compare(results: Sequence[Result], floors: Mapping[Result, mpq], rivals: pd.DataFrame) -> pd.DataFrame:
    """Return the wce of each result and of its floor, and then its row of `rival_errors`."""
    ours = text_table(
        ["n", "gamma", "status", "wce", "floor"],
        ([each.n, each.space.gamma, each.status, each.wce, _floor(each, floors)] for each in results),
    )
    return left_join(ours, rivals, on=["n", "gamma"])


def _floor(result: Result, floors: Mapping[Result, mpq]) -> str | None:
    if result not in floors:
        return None
    square = squared_error(result.n, mpq(result.space.gamma), floors[result])
    check_ends(result.n, result.space, square, result.wce2_upper)
    return decimal_root(square)
