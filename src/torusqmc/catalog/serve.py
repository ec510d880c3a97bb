"""Optimal and best-known point sets for any γ in (0, 6], from the classes that ship with the package."""

from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog.entries import Entry, load_entry, shipped_digests
from torusqmc.errors import TorusError
from torusqmc.exact.cell import Witness, evaluate
from torusqmc.exact.decimals import decimal_root
from torusqmc.exact.floor import FloorBound
from torusqmc.exact.threshold import kappa
from torusqmc.exact.verdict import decide, exclude_cells
from torusqmc.files import Document
from torusqmc.gamma import GammaLike, parse_convex_gamma
from torusqmc.limits import MAX_BEST_KNOWN_SIZE, MAX_PROVED_SIZE
from torusqmc.pointset import PointSet
from torusqmc.propose.minimize import minimize_cells
from torusqmc.propose.select import best_set, select_candidate
from torusqmc.sizes import parse_size
from torusqmc.stored.certificate import best_known_claims, certificate_content, proved_claims
from torusqmc.stored.receipts import checking


def available_sizes() -> dict[int, str]:
    """Return the sizes that ship with the package.

    Returns
    -------
    dict
        "proved" or "best-known" for each N, in increasing order.

    Raises
    ------
    TorusError
        If a shipped file has changed.

    Examples
    --------
    >>> available_sizes()[13]
    'proved'
    """
    return {n: load_entry(n, sha256).content["status"] for n, sha256 in shipped_digests().items()}


def optimal_points(n: int, gamma: GammaLike = 1) -> PointSet:
    """Return the N points of least worst-case error at the weight γ, or the best known ones.

    The independent checker passes each answer, at its own γ, before it is returned.

    Parameters
    ----------
    n : int
        The number of points, one of `available_sizes()`. A whole float such as 21.0 will do.
    gamma : int, float, str or Fraction, optional
        The weight, in (0, 6]. A float is read as it prints.

    Returns
    -------
    PointSet
        The points, their error, and a `status` that says whether they are proved optimal.

    Raises
    ------
    TorusError
        If N or γ is not served, or a shipped file has changed.

    Examples
    --------
    >>> best = optimal_points(13, "3/2")
    >>> best.status, best.lattice_generator, best.points.shape
    ('proved', 5, (13, 2))
    >>> optimal_points(13, gamma=6).wce2_upper / 9  # the squared periodic L2 discrepancy
    Fraction(1829, 1028196)
    """
    entry, weight = _shipped_entry(parse_size(n)), parse_convex_gamma(gamma)
    answer = checked_answer(entry, mpq(weight))
    best = Witness.from_document(answer["candidate"])
    return PointSet(
        n=answer["n"],
        gamma=weight,
        points=np.array(
            [[x / best.denominator, y / best.denominator] for x, y in zip(best.x, best.y, strict=True)]
        ),
        status=answer["status"],
        wce=float(decimal_root(mpq(answer["wce2_upper"]))),
        wce2_lower=answer["wce2_lower"] and Fraction(answer["wce2_lower"]),
        wce2_upper=Fraction(answer["wce2_upper"]),
        permutation=best.permutation,
        lattice_generator=answer["lattice_generator"],
        config=entry.content["config"],
    )


def checked_answer(entry: Entry, gamma: mpq) -> Document:
    """Return the certificate of an entry's best set at γ, once the checker has passed it."""
    content, stored = entry.content, entry.content["floor"]
    floor = stored and FloorBound(content["n"], mpq(stored["nu"]), mpq(stored["bound"]))
    if content["status"] == "proved":
        best, claims = _prove(content["classes"], floor, gamma)
    else:
        best = best_set(content["classes"], gamma)
        claims = best_known_claims(best, gamma, floor)
    answer = certificate_content(best, gamma, claims)
    with checking():
        checker.verify_answer(entry.data, answer)
    return answer


def _prove(classes: list[list[int]], floor: FloorBound | None, gamma: mpq) -> tuple[Witness, Document]:
    minima = list(minimize_cells(classes, gamma))
    witnesses = [minimum.witness for minimum in minima]
    candidate, rivals = select_candidate(minima, gamma)
    energy = evaluate(candidate, gamma).energy
    verdict = decide(candidate, rivals, exclude_cells(witnesses, gamma, energy).left, gamma)
    return candidate, proved_claims(candidate, verdict, gamma) | {
        "kappa": floor and str(kappa(floor, 1 / gamma, energy)),
        "rivals": [rival.to_document() for rival in rivals],
        "witnesses": [witness.to_document() for witness in witnesses],
    }


def _shipped_entry(n: int) -> Entry:
    if n > MAX_BEST_KNOWN_SIZE:
        raise TorusError(f"N = {n} is past the limit of {MAX_BEST_KNOWN_SIZE} points")
    digests = shipped_digests()
    if n not in digests:
        proof = f", or try for a proof with 'sizes=[{n}]' alone" if n <= MAX_PROVED_SIZE else ""
        raise TorusError(
            f"no set of N = {n} ships with torusqmc: compute a best-known one with "
            f"torusqmc run --config 'sizes=[]' 'best_known_sizes=[{n}]'{proof}"
        )
    return load_entry(n, digests[n])
