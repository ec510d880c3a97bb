"""The error of our sets beside the floor, the best rank-1 lattice and SciPy's samplers."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.pairs import squared_errors
from torusqmc.exact.decimals import decimal_root
from torusqmc.exact.floor import Floor
from torusqmc.exact.grid import best_lattice, grid_energy, squared_error
from torusqmc.files import follow, read_document
from torusqmc.paper.sheet import Sheet
from torusqmc.report.results import Result
from torusqmc.report.samplers import SAMPLERS, SEEDS


def read_floors(folder: Path, results: Iterable[Result]) -> dict[int, mpq]:
    """Return the floor B of each N whose certificates name one. A size has one floor for all γ."""
    floors = {}
    for n, result in {result.n: result for result in results}.items():
        if named := read_document(folder / result.certificate, "certificate")["floor"]:
            floors[n] = Floor.read(follow(folder, named), n).bound
    return floors


def compare(results: Iterable[Result], floors: Mapping[int, mpq]) -> Sheet:
    """Return a wce for each N, γ and construction. A sampler's is the root mean square over five seeds."""
    rows = []
    for n, group in groupby(results, key=lambda result: result.n):
        of_size = list(group)
        lattice_energy = grid_energy(best_lattice(n))
        sampled = _sampler_errors(n, [result.gamma for result in of_size])
        for result in of_size:
            gamma = mpq(result.gamma)
            floor = decimal_root(squared_error(n, gamma, floors[n])) if n in floors else None
            lattice = decimal_root(squared_error(n, gamma, lattice_energy))
            rows.append([n, result.gamma, result.status, result.wce, floor, lattice, *sampled[result.gamma]])
    return Sheet(["n", "gamma", "status", "wce", "floor", "lattice", *SAMPLERS], rows)


def _sampler_errors(n: int, gammas: Sequence[Fraction]) -> dict[Fraction, list[str]]:
    errors: dict[Fraction, list[str]] = {gamma: [] for gamma in gammas}
    for sampler in SAMPLERS.values():
        squares = np.array([squared_errors(sampler(n, seed), gammas) for seed in SEEDS], dtype=float)
        for gamma, mean in zip(gammas, squares.mean(axis=0), strict=True):
            errors[gamma].append(f"{np.sqrt(mean):.6g}")
    return errors
