"""The best set for any N and γ: proved, best known with a proved gap, or for a large N a good lattice."""

from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral, Real

import numpy as np
from gmpy2 import mpq

from torusqmc.catalog.answers import best_known_answer, proved_answer
from torusqmc.catalog.entries import entry_name, is_bound, load_entry, reaches_of, shipped_digests
from torusqmc.catalog.spot import searched_set
from torusqmc.errors import TorusError
from torusqmc.exact.decimals import decimal_root, gap_up
from torusqmc.exact.grid import best_lattice, squared_error
from torusqmc.exact.witness import Witness
from torusqmc.files import Document
from torusqmc.gamma import GammaLike, parse_gamma
from torusqmc.limits import MAX_BEST_KNOWN_SIZE, MAX_LATTICE_SIZE
from torusqmc.pointset import PointSet
from torusqmc.propose.best_known import best_among
from torusqmc.propose.lattices import good_lattice, lattice_energy
from torusqmc.sizes import parse_size


def available_sizes(gamma: GammaLike = 1) -> dict[int, str]:
    """Return the sizes that ship with the package, and so need no search.

    Parameters
    ----------
    gamma : int, float, str or Fraction, optional
        The weight. The answer is the same for every γ ≤ 6.

    Returns
    -------
    dict
        "proved" or "best-known" for each N, in increasing order.

    Raises
    ------
    TorusError
        If γ is not a positive number, or a shipped file has changed.

    Examples
    --------
    >>> available_sizes()[13], available_sizes(12)[16]
    ('proved', 'proved')
    """
    weight, digests = parse_gamma(gamma), shipped_digests()
    sizes = sorted({load_entry(name, digests).content["n"] for name in digests if not is_bound(name)})
    names = {n: name for n in sizes if (name := _serving(n, weight, digests))}
    return {n: load_entry(name, digests).content["status"] for n, name in names.items()}


def optimal_points(
    n: int, gamma: GammaLike = 1, *, effort: float | None = None, seed: int | None = None
) -> PointSet:
    """Return the N points of least worst-case error at the weight γ, or the best that can be found.

    A set that does not ship is searched for, the same way every time, and kept in a cache. The
    independent checker passes each claim of optimality and each gap before it is returned.

    Parameters
    ----------
    n : int
        The number of points, up to 2²⁰. A whole float such as 21.0 will do. Past 1024 the result is a
        good rank-1 lattice and no more.
    gamma : int, float, str or Fraction, optional
        The weight, above 0. A float is read as it prints.
    effort : float, optional
        How long to search, from 0.001 to 1000. At 1, the default, it takes up to 10 s for N ≤ 256 and
        60 s at N = 1024.
    seed : int, optional
        The seed of the search, from 0 to 2³² − 1. Default is 0. If `effort` or `seed` is given, a size
        whose best-known set ships is searched too, and the better set is returned.

    Returns
    -------
    PointSet
        The points, their error, a `status` that says whether they are proved optimal, and the `gap`.

    Raises
    ------
    TorusError
        If an argument is out of range, or a shipped file has changed.

    Examples
    --------
    >>> best = optimal_points(13, "3/2")
    >>> best.status, best.lattice_generator, best.points.shape
    ('proved', 5, (13, 2))
    >>> optimal_points(13, gamma=6).wce2_upper / 9  # the squared periodic L2 discrepancy
    Fraction(1829, 1028196)
    >>> optimal_points(100).status, optimal_points(100).gap < 0.05
    ('best-known', True)
    """
    n, weight = parse_size(n), parse_gamma(gamma)
    options = _search_options(seed, effort)
    if n > MAX_BEST_KNOWN_SIZE:
        return _lattice(n, weight)
    shipped = shipped_points(n, weight)
    if shipped and (shipped.status != "best-known" or (effort is None and seed is None)):
        return shipped
    answer = best_known_answer(searched_set(n, mpq(weight), *options), mpq(weight), shipped_digests())
    found = _point_set(answer, "searched on the spot, with seed {} and effort {:g}".format(*options))
    return shipped if shipped and shipped.wce2_upper <= found.wce2_upper else found


def shipped_points(n: int, gamma: Fraction) -> PointSet | None:
    """Return the set that ships for this N and γ, if one does. This starts no search."""
    digests = shipped_digests()
    if (name := _serving(n, gamma, digests)) is None:
        return None
    entry, weight = load_entry(name, digests), mpq(gamma)
    if entry.content["status"] == "proved":
        answer = proved_answer(entry, weight)
    else:
        answer = best_known_answer(best_among(entry.content["classes"], weight), weight, digests)
    return _point_set(answer, entry.content["config"])


def least_squared_error(n: int, gamma: Fraction) -> Fraction:
    """Return a proved lower bound on the wce² of any N ≤ 1024 points. This starts no search."""
    answer = best_known_answer(Witness.grid(best_lattice(n)), mpq(gamma), shipped_digests())
    return Fraction(answer["wce2_lower"])


def _serving(n: int, gamma: Fraction, digests: Mapping[str, str]) -> str | None:
    """Name the entry that serves γ. A wide one serves only the γ above 6."""
    name = entry_name(n, gamma)
    if name != entry_name(n):
        name = next((entry_name(n, reach) for reach in reaches_of(n, digests) if reach >= gamma), name)
    return name if name in digests else None


def _search_options(seed: object, effort: object) -> tuple[int, float]:
    seed, effort = 0 if seed is None else seed, 1 if effort is None else effort
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= int(seed) < 2**32:
        raise TorusError(f"seed must be a whole number from 0 to {2**32 - 1}, not {seed!r}")
    if isinstance(effort, bool) or not isinstance(effort, Real) or not 0.001 <= float(effort) <= 1000:
        raise TorusError(f"effort must be a number from 0.001 to 1000, not {effort!r}")
    return int(seed), float(effort)


def _point_set(answer: Document, config: str) -> PointSet:
    best = Witness.from_document(answer["candidate"])
    lower, upper = mpq(answer["wce2_lower"]), mpq(answer["wce2_upper"])
    return PointSet(
        n=answer["n"],
        gamma=Fraction(answer["gamma"]),
        points=np.array(
            [
                [value % best.denominator / best.denominator for value in xy]
                for xy in zip(best.x, best.y, strict=True)
            ]
        ),
        status=answer["status"],
        wce=float(decimal_root(upper)),
        wce2_lower=Fraction(answer["wce2_lower"]),
        wce2_upper=Fraction(answer["wce2_upper"]),
        permutation=best.permutation,
        lattice_generator=answer["lattice_generator"],
        config=config,
        gap=0.0 if answer["status"] == "proved" else float(gap_up(lower, upper)),
    )


def _lattice(n: int, gamma: Fraction) -> PointSet:
    if n > MAX_LATTICE_SIZE:
        raise TorusError(f"N = {n} is past the limit of {MAX_LATTICE_SIZE:,} points")
    generator = good_lattice(n)
    square = squared_error(n, mpq(gamma), lattice_energy(n, generator))
    ranks = np.arange(n, dtype=np.int64) * generator % n
    return PointSet(
        n=n,
        gamma=gamma,
        points=np.column_stack([np.arange(n), ranks]) / n,
        status="lattice",
        wce=float(decimal_root(square)),
        wce2_lower=None,
        wce2_upper=Fraction(str(square)),
        permutation=tuple(ranks.tolist()),
        lattice_generator=generator,
        config="a good rank-1 lattice, found on the spot",
    )
