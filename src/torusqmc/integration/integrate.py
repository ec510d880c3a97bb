"""The integral of a function over a box, to a tolerance or with a given number of points."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from torusqmc.errors import TorusError
from torusqmc.integration.box import Box
from torusqmc.integration.rules import Part, fixed_rule, growing_rule
from torusqmc.integration.sampler import Sampler, checked_values
from torusqmc.integration.sequences import DEFAULT_SMOOTHNESS, default_space
from torusqmc.model.limits import MAX_LATTICE_SIZE
from torusqmc.model.sizes import parse_count
from torusqmc.model.space import WeightsLike, served_space

MAX_COPIES = 1024
FLAT_UNTIL = 4096  # the points in a copy before a function that has shown one value is taken for constant
FASTEST_FALL = 4  # of the error of a smooth folded function, when the points double


@dataclass(frozen=True, eq=False)
class IntegrationResult:
    """What `integrate` returns.

    Attributes
    ----------
    estimate : float, complex or ndarray
        The integral, in the shape of one value of f.
    error : float or ndarray
        A bound on the distance of each component from the integral, at the level `confidence`.
    status : str
        "converged" if every `error` is at most `atol + rtol * abs(estimate)`, and else "not_converged".
    evaluations : int
        The number of points at which f was evaluated.
    n, copies : int
        The points in each copy, and the number of copies.
    confidence : float
        The level of `error`.
    """

    estimate: Any
    error: Any
    status: str
    evaluations: int
    n: int
    copies: int
    confidence: float


def integrate(
    f: Callable[..., ArrayLike],
    a: ArrayLike,
    b: ArrayLike,
    *,
    n: int | None = None,
    rtol: float = 1e-4,
    atol: float = 0,
    periodic: bool = False,
    rng: int | np.random.Generator | np.random.RandomState | np.random.SeedSequence | None = None,
    args: tuple[Any, ...] = (),
    max_n: int = MAX_LATTICE_SIZE,
    copies: int = 8,
    confidence: float = 0.99,
    gamma: WeightsLike | None = None,
    smoothness: int = DEFAULT_SMOOTHNESS,
) -> IntegrationResult:
    """Integrate a function over a box in up to 100 dimensions, with randomly shifted copies of a lattice.

    The call follows `scipy.integrate.cubature`. Without `n` the copies double, from 256 points, until the
    tolerance is met, and every evaluation counts in the estimate.

    Parameters
    ----------
    f : callable
        `f(x, *args)` takes m points in an array of shape (m, d), and returns real or complex values of
        shape (m, ...). It may change x, which is in Fortran order.
    a, b : array_like
        The finite limits of each coordinate. A number stands for all, and two numbers mean d = 1. Each
        coordinate with b < a turns the sign.
    n : int, optional
        The points in each copy, any number up to 2²⁰. The tolerances then only decide `status`.
    rtol, atol : float, optional
        The aim is `error <= atol + rtol * abs(estimate)`, so an integral of 0 needs `atol`. Default is
        1e-4 and 0. The copies also stop growing once rounding is all the error that is left.
    periodic : bool, optional
        Whether f continues smoothly across opposite faces of the box. If not, which is the default, the
        points are folded by the tent map. Either way the estimate is unbiased.
    rng : int, Generator, RandomState or SeedSequence, optional
        The seed or the generator of the shifts.
    args : tuple, optional
        Further arguments of f.
    max_n : int, optional
        The most points that a copy grows to. Default is 2²⁰, which is also the limit.
    copies : int, optional
        The number of copies, up to 1024. Default is 8. One copy needs `n`, and its `error` is infinite.
    confidence : float, optional
        The level of `error`, between 0 and 1. Default is 0.99.
    gamma : int, float, str or Fraction, or a sequence of them, optional
        The weights that the points are chosen for, as in `optimal_points`. The default treats all
        coordinates alike: at smoothness 2 it is 1600/d², kept between 2 and 100.
    smoothness : int, optional
        The smoothness that they are chosen for: 1, 2 or 3. Default is 2. Without `n`, another smoothness or
        `gamma` starts a search of up to a second or two, and a longer one past 2¹⁶ points. Both are cached.

    Returns
    -------
    IntegrationResult
        The `estimate`, its `error`, the `status` and the number of `evaluations`. The error comes from the
        spread of the copies, so it knows nothing of a peak that no point has met.

    Raises
    ------
    TorusError
        If an argument is out of range, a limit is not finite, f returns a wrong shape or a value that is not
        finite, or the integral is past the range of a float.

    Examples
    --------
    >>> result = integrate(lambda x: np.exp(x.sum(axis=1)), [0, 0, 0], [1, 1, 1], rtol=1e-5, rng=1)
    >>> result.status, bool(abs(result.estimate - (np.e - 1) ** 3) <= result.error)
    ('converged', True)
    >>> powers = integrate(lambda x, p: x**p, 0, 2, n=1000, args=(np.arange(3),), rng=1)
    >>> powers.estimate.round(4).tolist(), powers.evaluations
    ([2.0, 2.0, 2.6667], 8000)
    """
    if not callable(f):
        raise TorusError(f"f must be a function, not {f!r:.60}")
    box, copies = Box.between(a, b), _count("copies", copies, MAX_COPIES)
    n, max_n = n if n is None else _count("n", n, MAX_LATTICE_SIZE), _count("max_n", max_n, MAX_LATTICE_SIZE)
    if n is None and min(copies, max_n) < 2:
        raise TorusError("without n, copies and max_n must be at least 2, or no error can be estimated")
    rtol, atol, confidence = _number("rtol", rtol), _number("atol", atol), _number("confidence", confidence)
    if not 0 < confidence < 1:
        raise TorusError(f"confidence must lie between 0 and 1, as 0.99 does, not {confidence!r}")
    space = served_space(1 if gamma is None else gamma, box.dimension, smoothness)
    space = default_space(box.dimension, space.smoothness) if gamma is None else space
    further = tuple(args) if isinstance(args, tuple | list) else (args,)
    shifts = _generator(rng).random((copies, box.dimension))

    if not box.widths.all():  # one call tells the shape of the zeros
        with np.errstate(all="ignore"):
            values, _ = checked_values(f((box.start + box.widths / 2)[None], *further), 1, box.dimension)
        zeros = np.zeros_like(values[0])
        return IntegrationResult(zeros[()], np.zeros(zeros.shape)[()], "converged", 1, 0, copies, confidence)

    sampler = Sampler(lambda x: f(x, *further), box, shifts, periodic=bool(periodic))
    parts = growing_rule(max_n, space) if n is None else [fixed_rule(n, space)]
    estimate, error, is_met = _estimate(sampler, parts, box, confidence, rtol, atol)
    return IntegrationResult(
        estimate=estimate.reshape(sampler.shape)[()],
        error=error.reshape(sampler.shape)[()],
        status="converged" if is_met else "not_converged",
        evaluations=sampler.evaluations,
        n=sampler.tally.n,
        copies=copies,
        confidence=confidence,
    )


def _estimate(
    sampler: Sampler, parts: Iterable[Part], box: Box, confidence: float, rtol: float, atol: float
) -> tuple[Any, Any, bool]:
    """Add parts until more are of no use. Return the estimate, its error, and if that is small enough."""
    earlier = None
    for part in parts:
        sampler.add(part)
        tally = sampler.tally
        with np.errstate(over="ignore", under="ignore", invalid="ignore"):
            own = tally.bound(confidence)
            # To stop at the first small bound would favour bounds that are small by chance.
            bound = own if earlier is None else np.maximum(own, earlier / FASTEST_FALL)
            estimate, error = box.times_volume(tally.mean()), abs(box.times_volume(bound + tally.rounding))
            is_met = error <= atol + rtol * abs(estimate)
        if not np.isfinite(estimate).all():
            raise TorusError("the integral is past the range of a float: scale f down")
        may_stop = earlier is not None and (tally.n >= FLAT_UNTIL or not tally.is_constant)
        if may_stop and (is_met | (bound <= tally.rounding)).all():
            break
        earlier = own
    return estimate, error, bool(is_met.all())


def _count(name: str, given: Any, limit: int) -> int:
    if (count := parse_count(given, name)) > limit:
        raise TorusError(f"{name} = {count} is past the limit of {limit:,}")
    return count


def _number(name: str, given: Any) -> float:
    value = given.item() if getattr(given, "ndim", None) == 0 else given
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise TorusError(f"{name} must be a number of at least 0, not {given!r:.60}")
    return float(value)


def _generator(rng: Any) -> np.random.Generator | np.random.RandomState:
    try:
        return rng if isinstance(rng, np.random.RandomState) else np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise TorusError(f"rng must be a whole number from 0 or a Generator, not {rng!r:.60}") from None
