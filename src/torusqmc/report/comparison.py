"""The error of our sets beside the floor, the best rank-1 lattice and SciPy's samplers."""

import warnings
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from gmpy2 import mpq
from numpy.typing import NDArray
from scipy.stats import qmc

from torusqmc.discrepancy import wce
from torusqmc.exact.decimals import decimal_root
from torusqmc.exact.floor import Floor
from torusqmc.exact.grid import best_lattice, grid_energy, squared_error
from torusqmc.files import follow, read_document, write_text
from torusqmc.report.tables import read_text_table

_SEEDS = range(5)
_SAMPLERS: dict[str, Callable[..., Any]] = {
    "sobol": qmc.Sobol,
    "halton": qmc.Halton,
    "latin_hypercube": partial(qmc.LatinHypercube, optimization="random-cd"),
}


def write_comparison(summary: Path, results: Path, output: Path) -> None:
    """Write a wce for each N, γ and construction. A sampler's is the root mean square over five seeds."""
    rows = []
    for result in read_text_table(summary).itertuples():
        n, gamma = int(result.n), mpq(result.gamma)
        row = {"n": n, "gamma": result.gamma, "status": result.status, "wce": result.wce, "floor": None}
        if named := read_document(results / result.certificate, "certificate")["floor"]:
            row["floor"] = decimal_root(squared_error(n, gamma, Floor.read(follow(results, named), n).bound))
        row["lattice"] = decimal_root(squared_error(n, gamma, grid_energy(best_lattice(n))))
        for name in _SAMPLERS:
            squares = [wce(_sample(name, n, seed), gamma=result.gamma, squared=True) for seed in _SEEDS]
            row[name] = f"{np.sqrt(np.mean(squares)):.6g}"
        rows.append(row)
    write_text(output, pd.DataFrame(rows).to_csv(index=False, lineterminator="\n"))


@cache
def _sample(name: str, n: int, seed: int) -> NDArray[np.float64]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties of Sobol")  # we compare at every N
        return _SAMPLERS[name](2, rng=seed).random(n)
