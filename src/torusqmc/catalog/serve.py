"""Optimal and best-known point sets for any γ in (0, 6], from the classes that ship with the package."""

import operator
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.exact.cell import Witness, evaluate
from torusqmc.exact.decimals import decimal_root
from torusqmc.exact.floor import FloorBound
from torusqmc.exact.threshold import check_search_serves
from torusqmc.exact.verdict import Verdict, decide, exclude
from torusqmc.files import Document, read_document
from torusqmc.gamma import GammaLike, parse_convex_gamma
from torusqmc.limits import MAX_BEST_KNOWN_SIZE, MAX_PROVED_SIZE
from torusqmc.pointset import PointSet
from torusqmc.propose.minimize import minimize_cells
from torusqmc.propose.select import select_candidate
from torusqmc.steps.best_known import best_among
from torusqmc.symmetry import lattice_generator

DATA = Path(__file__).parents[1] / "data"


def available_sizes() -> dict[int, str]:
    """Return each size that `optimal_points` serves, with "proved" or "best-known".

    >>> available_sizes()[13]
    'proved'
    """
    entries = (read_document(path, "catalog") for path in sorted(DATA.glob("n*.json")))
    return dict(sorted((entry["n"], entry["status"]) for entry in entries))


def optimal_points(n: int, *, gamma: GammaLike = 1) -> PointSet:
    """Return the N points of least worst-case error at the weight γ, or the best known ones.

    For a proved size, the exact comparison of the shipped classes is run again at this γ.

    >>> best = optimal_points(13, gamma="3/2")
    >>> best.status, best.lattice_generator, best.points.shape
    ('proved', 5, (13, 2))
    >>> optimal_points(13, gamma=6).wce2_upper / 9  # the squared periodic L2 discrepancy
    Fraction(1829, 1028196)
    """
    entry, weight = _entry(n), parse_convex_gamma(gamma)
    stored = entry["floor"]
    floor = stored and FloorBound(entry["n"], mpq(stored["nu"]), mpq(stored["bound"]))
    if entry["status"] == "proved":
        best, verdict = _prove(entry, floor, mpq(weight))
        status, lower, upper = verdict.status, verdict.wce2_lower, verdict.wce2_upper
    else:
        status = "best-known"
        best, lower, upper = best_among(entry["classes"], mpq(weight), floor)
    return PointSet(
        n=entry["n"],
        gamma=weight,
        points=np.array(
            [[value / best.denominator for value in xy] for xy in zip(best.x, best.y, strict=True)]
        ),
        status=status,
        wce=float(decimal_root(upper)),
        wce2_lower=None if lower is None else Fraction(str(lower)),
        wce2_upper=Fraction(str(upper)),
        permutation=best.permutation,
        lattice_generator=lattice_generator(best.permutation) if best.is_grid() else None,
        config=entry["config"],
    )


def _prove(entry: Document, floor: FloorBound | None, gamma: mpq) -> tuple[Witness, Verdict]:
    minima = list(minimize_cells(entry["classes"], gamma))
    candidate, rivals = select_candidate(minima, gamma)
    energy, level = evaluate(candidate, gamma).energy, mpq(entry["level"])
    if floor:
        check_search_serves(floor, mpq(entry["threshold"]), level, gamma, energy)
    elif energy > level:
        raise TorusError(f"the shipped classes of N = {entry['n']} do not serve gamma = {gamma}")
    left = exclude((minimum.witness for minimum in minima), gamma, energy).left
    return candidate, decide(candidate, rivals, left, gamma)


def _entry(n: Any) -> Document:
    if isinstance(n, bool) or not hasattr(n, "__index__") or operator.index(n) < 1:
        raise TorusError(f"N must be a whole number of at least 1, not {n!r}")
    n = operator.index(n)
    if n > MAX_BEST_KNOWN_SIZE:
        raise TorusError(f"N = {n} is past the limit of {MAX_BEST_KNOWN_SIZE} points")
    path = DATA / f"n{n:03d}.json"
    if not path.exists():
        proof = f", or try for a proof with 'sizes=[{n}]' alone" if n <= MAX_PROVED_SIZE else ""
        raise TorusError(
            f"no set of N = {n} ships with torusqmc: compute a best-known one with "
            f"torusqmc run --config 'sizes=[]' 'best_known_sizes=[{n}]'{proof}"
        )
    return read_document(path, "catalog", n=n)
