"""The error of our sets beside the floor, the best rank-1 lattice and SciPy's samplers."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.pairs import squared_errors
from torusqmc.files import follow, read_document
from torusqmc.floors.floor import FloorBound
from torusqmc.floors.gap import least_energy
from torusqmc.model.decimals import decimal_root
from torusqmc.model.grid import best_lattice, grid_energy, squared_error
from torusqmc.model.space import Space
from torusqmc.report.results import Result
from torusqmc.report.samplers import SAMPLERS, SEEDS
from torusqmc.report.sheet import Sheet


def read_floors(folder: Path, results: Iterable[Result]) -> dict[Result, mpq]:
    """Return the least energy that the floor of each certificate allows, if it names one."""
    floors, claims = {}, {}
    for result in results:
        if named := read_document(folder / result.certificate, "certificate")["floor"]:
            if named["sha256"] not in claims:
                stored = read_document(follow(folder, named), "floor", n=result.n)
                claims[named["sha256"]] = FloorBound(result.n, mpq(stored["nu"]), mpq(stored["bound"]))
            floors[result] = least_energy([claims[named["sha256"]]], 1 / mpq(result.gamma))
    return floors


def compare(results: Iterable[Result], floors: Mapping[Result, mpq]) -> Sheet:
    """Return a wce for each N, γ and construction. A sampler's is the root mean square over five seeds."""
    rows = []
    for n, group in groupby(results, key=lambda result: result.n):
        of_size = list(group)
        lattice_energy = grid_energy(best_lattice(n))
        sampled = _sampler_errors(n, [result.gamma for result in of_size])
        for result in of_size:
            gamma = mpq(result.gamma)
            floor = decimal_root(squared_error(n, gamma, floors[result])) if result in floors else None
            lattice = decimal_root(squared_error(n, gamma, lattice_energy))
            rows.append([n, result.gamma, result.status, result.wce, floor, lattice, *sampled[result.gamma]])
    return Sheet(["n", "gamma", "status", "wce", "floor", "lattice", *SAMPLERS], rows)


def _sampler_errors(n: int, gammas: Sequence[Fraction]) -> dict[Fraction, list[str]]:
    errors: dict[Fraction, list[str]] = {gamma: [] for gamma in gammas}
    for sampler in SAMPLERS.values():
        squares = np.array(
            [squared_errors(sampler(n, seed), [*map(Space.of, gammas)]) for seed in SEEDS], dtype=float
        )
        for gamma, mean in zip(gammas, squares.mean(axis=0), strict=True):
            errors[gamma].append(f"{np.sqrt(mean):.6g}")
    return errors
