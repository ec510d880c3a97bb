"""The best set for any N and space: proved, best known, or for a large N or dimension a good lattice."""

import warnings
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from numbers import Integral, Real

import numpy as np
from gmpy2 import mpq

from torusqmc.catalog.entries import Catalog
from torusqmc.catalog.existing import check_extendable, parse_existing
from torusqmc.catalog.spot import searched_lattice, searched_set
from torusqmc.discrepancy.inputs import Points
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.measures import to_float
from torusqmc.errors import TorusError
from torusqmc.heuristics.lattices.components import affordable_starts
from torusqmc.heuristics.lattices.plane import good_lattice, lattice_energy
from torusqmc.methods.best_known.serve import without_floor
from torusqmc.methods.method import Method
from torusqmc.methods.parts import load_part
from torusqmc.methods.table import METHODS, heuristic_for, labelled
from torusqmc.model.case import Case
from torusqmc.model.decimals import decimal_root, decimal_up, gap_up
from torusqmc.model.design import Design
from torusqmc.model.entry_names import entry_case
from torusqmc.model.grid import best_lattice, squared_error
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE, MAX_DIMENSION, MAX_LATTICE_SIZE
from torusqmc.model.sizes import parse_size
from torusqmc.model.space import LevelsLike, Space, WeightsLike, served_space
from torusqmc.model.witness import Witness
from torusqmc.pointset import PointSet, gamma_of
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Entry

_LATTICE_SECONDS = 0.5  # for further starts of the search, at effort 1


def available_sizes(
    gamma: WeightsLike | None = None,
    *,
    dimension: int | None = None,
    smoothness: int = 1,
    measure: str | None = None,
    levels: LevelsLike | None = None,
) -> dict[int, str]:
    """Return the sizes that ship with the package, and so need no search.

    Parameters
    ----------
    gamma : int, float, str or Fraction, optional
        The weight, by default 1. In the plane, more sizes are proved up to 3/2 than up to 6.
    dimension, smoothness, measure : optional
        As in `optimal_points`.
    levels : optional
        Likewise, or "n" for Latin designs. Those are proved optimal among Latin designs at the midpoints.

    Returns
    -------
    dict
        "proved" or "best-known" for each N, in increasing order.

    Raises
    ------
    TorusError
        If an argument is out of range, or a shipped file has changed.

    Examples
    --------
    >>> available_sizes()[13], available_sizes(12)[16]
    ('proved', 'proved')
    """
    space_with, catalog = partial(served_space, gamma, dimension, smoothness, measure=measure), Catalog()
    is_latin = isinstance(levels, str) and levels == "n"
    sizes = sorted({entry_case(name).n for name in catalog.entry_names})
    cases = (Case(n, space_with(levels=n if is_latin else levels)) for n in sizes)
    return {case.n: found[1].content.status for case in cases if (found := serving(case, catalog))}


def optimal_points(
    n: int,
    gamma: WeightsLike | None = None,
    *,
    dimension: int | None = None,
    smoothness: int = 1,
    measure: str | None = None,
    levels: LevelsLike | None = None,
    existing: Points | None = None,
    effort: float | None = None,
    seed: int | None = None,
) -> PointSet:
    """Return the N points of least worst-case error or discrepancy, or the best that can be found.

    A set that does not ship is searched for, the same way every time, and kept in a cache. The
    independent checker passes each claim of optimality and each gap before it is returned.

    Parameters
    ----------
    n : int
        The number of points, up to 2²⁰. A whole float such as 21.0 will do. Past 1024 points or 32
        dimensions the answer is a good rank-1 lattice and no more, whose points are made when first used.
    gamma : int, float, str or Fraction, or a sequence of them, optional
        The weight, above 0, or one for each coordinate. A float is read as it prints. Default is 1.
    dimension : int, optional
        The number of coordinates, up to 100. Default is that of `existing`, or the number of weights or
        levels if they are several, or else 2.
    smoothness : int, optional
        The order of the mixed derivatives: 1, 2 or 3. Default is 1.
    measure : str, optional
        The discrepancy to minimise, in place of `gamma` and `smoothness`: "CD", "MD", "WD", "L2-star",
        "periodic-L2" or "extreme-L2", in any letter case. "WD" and "periodic-L2" are γ = 3/2 and 6. The
        others are not periodic. Like `levels` and `existing`, they take up to 1024 points in 32 dimensions,
        at smoothness 1.
    levels : int or sequence of int, optional
        The number q of levels of every factor, or of each, up to 1024. A coordinate is then (level − 1/2)/q,
        and the counts of a factor's levels differ by at most one. `levels=n` gives a Latin hypercube. With
        two factors and a size that ships, that is proved optimal among Latin designs at the midpoints.
    existing : array_like of shape (m, d), optional
        Runs in the closed unit cube that were made already. They come first, unchanged, and count towards
        `n`. With `levels`, each counts for the level whose q-th of [0, 1] holds it, and the new runs fill up
        the emptiest levels.
    effort : float, optional
        How long to search, from 0.001 to 1000. At 1, the default, it takes up to 10 s for N ≤ 256 and
        60 s at N = 1024, in up to 8 dimensions. A lattice has no use for a seed, and takes seconds:
        at most a minute at effort 1.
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
        If an argument is out of range, `gamma` comes with a `measure`, or a shipped file has changed.

    Warns
    -----
    UserWarning
        If the set parks points on the boundary, where its measure does not count them.

    Examples
    --------
    >>> best = optimal_points(13, "3/2")
    >>> best.status, best.lattice_generator, best.points.shape
    ('proved', 5, (13, 2))
    >>> optimal_points(13, gamma=6).wce2_upper / 9  # the squared periodic L2 discrepancy
    Fraction(1829, 1028196)
    >>> optimal_points(100).status, optimal_points(100).gap < 0.05
    ('best-known', True)
    >>> optimal_points(8, "3/2", dimension=3).status, optimal_points(13, 100, smoothness=2).lattice_generator
    ('proved', 5)
    >>> large = optimal_points(65521, [Fraction(2, j * j) for j in range(1, 33)])
    >>> large.status, len(large.lattice_generator), f"{large.wce:.3g}"
    ('lattice', 32, '2.57e-05')
    >>> plan = optimal_points(12, measure="CD", levels=[3, 4, 12])
    >>> plan.status, sorted(plan.levels[:, 1].tolist())
    ('best-known', [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4])
    """
    given = None if existing is None else parse_existing(existing, dimension)
    dimension = given.dimension if given and dimension is None else dimension
    space = served_space(gamma, dimension, smoothness, measure=measure, levels=levels)
    found = points_in_space(n, space, given=given, effort=effort, seed=seed)
    if words := parked_in_words(found):
        warnings.warn(words, stacklevel=2)
    return found


def points_in_space(
    n: int, space: Space, *, given: Design | None = None, effort: float | None = None, seed: int | None = None
) -> PointSet:
    """Do as `optimal_points`, with the space as one value, and warn of nothing."""
    n, options = parse_size(n), _search_options(seed, effort)
    config = "searched on the spot, with seed {} and effort {:g}".format(*options)
    if given:
        check_extendable((given.n, given.dimension), n, space.dimension)
        if given.n:
            return _point_set(_extended(n, space, given, options), config)
    if _only_lattices(n, space):
        return _lattice(n, space, options[1])
    shipped = shipped_points(n, space)
    if shipped and (shipped.status != "best-known" or (effort is None and seed is None)):
        return shipped
    found = _point_set(_without_proof(Case(n, space), searched_set(n, space, *options)), config)
    return shipped if shipped and shipped.wce2_upper <= found.wce2_upper else found


def parked_in_words(found: PointSet) -> str | None:
    """Say so if a set has points that its measure does not count."""
    if not (count := len(found.parked)):
        return None
    return (
        f"this set parks {count} of its {found.n} points on the boundary, where {found.measure} does "
        "not count them; for an experiment or an integral, choose levels, or the measure CD or MD"
    )


def lattice_in_space(
    n: int, space: Space, *, effort: float | None = None, seed: int | None = None
) -> PointSet:
    """Return a rank-1 lattice at any size: the set that ships if it is one, and otherwise a good one."""
    n, options = parse_size(n), _search_options(seed, effort)
    shipped = shipped_points(n, space)
    return shipped if shipped and shipped.lattice_generator else _lattice(n, space, options[1])


def shipped_points(n: int, space: Space) -> PointSet | None:
    """Return the set that ships for this N and space, if one does. This starts no search."""
    if _only_lattices(n, space):
        return None
    case, catalog = Case(n, space), Catalog()
    found = serving(case, catalog)
    return _point_set(shipped_answer(case, *found, catalog), found[1].config) if found else None


def shipped_answer(case: Case, method: Method, entry: Entry, catalog: Catalog) -> Certificate:
    """Return what an entry that serves the case says of it, once the checker has passed that."""
    answer: Certificate = load_part(method.answer)(case, entry, catalog.floors)
    return answer


def serving(case: Case, catalog: Catalog) -> tuple[Method, Entry] | None:
    """Return the first entry that answers a case, with the method that answers from it. Proofs go first."""
    return next(sources(case, catalog), None)


def sources(case: Case, catalog: Catalog) -> Iterator[tuple[Method, Entry]]:
    """Yield all those."""
    for method in METHODS:
        if space := method.rests_on(case):
            proofs = [each for each in catalog.entries_like(case.n, space) if each.content.status == "proved"]
            yield from ((method, entry) for entry in proofs[:1])
    for entry in catalog.entries_like(case.n, case.space):
        own = entry.content.case
        if (method := labelled(own, entry.content.method)).serves(own.space, case.space):
            yield method, entry


def least_squared_error(n: int, space: Space) -> Fraction | None:
    """Return a proved lower bound on the wce² of any N points, if floors ship that serve every size."""
    case = Case(n, space)
    if _only_lattices(n, space) or not heuristic_for(case).has_shipped_floors:
        return None
    return Fraction(str(_without_proof(case, Witness.grid(best_lattice(n))).wce2_lower))


def _extended(n: int, space: Space, given: Design, options: tuple[int, float]) -> Certificate:
    """No floor serves a design, even in the plane."""
    if space.smoothness != 1:
        raise TorusError(f"runs are extended at the smoothness 1, not {space.smoothness}")
    return without_floor(Case(n, space), given if given.n == n else searched_set(n, space, *options, given))


def _only_lattices(n: int, space: Space) -> bool:
    return n > MAX_BEST_KNOWN_SIZE or space.dimension > MAX_DIMENSION


def _without_proof(case: Case, best: Witness) -> Certificate:
    """Give any set its error and, where there is a floor, its gap. The checker passes both."""
    answer: Certificate = load_part(heuristic_for(case).found)(case, best, lambda n: Catalog().floors(n))
    return answer


def _search_options(seed: object, effort: object) -> tuple[int, float]:
    seed, effort = 0 if seed is None else seed, 1 if effort is None else effort
    if isinstance(seed, bool) or not isinstance(seed, Integral) or not 0 <= int(seed) < 2**32:
        raise TorusError(f"seed must be a whole number from 0 to {2**32 - 1}, not {seed!r}")
    if isinstance(effort, bool) or not isinstance(effort, Real) or not 0.001 <= float(effort) <= 1000:
        raise TorusError(f"effort must be a number from 0.001 to 1000, not {effort!r}")
    return int(seed), float(effort)


def _point_set(answer: Certificate, config: str) -> PointSet:
    best, space, generators = answer.candidate, answer.space, answer.lattice_generator
    lower, upper = answer.wce2_lower, answer.wce2_upper
    gap = None if lower is None else float(gap_up(lower, upper))
    return PointSet(
        n=best.n,
        gamma=gamma_of(space),
        points=np.array(best.coordinates()).T,
        status=answer.status,
        wce=to_float(Fraction(decimal_root(upper)), root=False),  # the summary's digits
        wce2_lower=None if lower is None else Fraction(str(lower)),
        wce2_upper=Fraction(str(upper)),
        permutation=best.permutation,
        lattice_generator=tuple(generators) if isinstance(generators, list) else generators,
        config=config,
        gap=0.0 if answer.status == "proved" else gap,
        smoothness=space.smoothness,
        kernel=space.kernel,
        level_counts=space.levels or None,
        levels=np.array(best.levels(space.levels)).T if space.levels and isinstance(best, Design) else None,
        existing=best.given if isinstance(best, Design) else 0,
        optimal_among=answer.optimal_among,
        optimal_classes=len(answer.optima) or None,
    )


def _lattice(n: int, space: Space, effort: float) -> PointSet:
    if not space.is_torus:
        raise TorusError(
            f"sets {space.in_words()} are no lattices, and are made up to N = {MAX_BEST_KNOWN_SIZE}"
        )
    if n > MAX_LATTICE_SIZE:
        raise TorusError(f"N = {n} is past the limit of {MAX_LATTICE_SIZE:,} points")
    if space.is_plane:
        generator = good_lattice(n)
        lattice = Lattice(n, (1, generator))
        square = Fraction(str(squared_error(n, mpq(space.gamma), lattice_energy(n, generator))))
    else:
        starts = max(2, affordable_starts(n, space.dimension, effort * _LATTICE_SECONDS))
        lattice = searched_lattice(n, space, starts=starts)
        square = Fraction(decimal_up(mpq(lattice.enclosure(space)[1])))
    return PointSet.of_lattice(
        lattice,
        space,
        wce=to_float(Fraction(decimal_root(mpq(square))), root=False),
        wce2_upper=square,
        config="a good rank-1 lattice, from a component-by-component search on the spot",
    )
