"""The `intervals` check (Lemma 15): the optimal classes at every γ between the knots, and below the last."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

from ...checks.energy import energy_of
from ...checks.evidence import Exhibits, Memo, proved_floor, read_search
from ...checks.exclusion import shortlist_bounds
from ...checks.replay import replay_search
from ...checks.spread import reaches_epsilon
from ...checks.tangent import CellBound
from ...checks.theorem import intervals_theorem, span
from ...formats.files import follow
from ...formats.intervals import (
    Interval,
    IntervalCertificate,
    Segment,
    Tail,
    intervals_of,
    read_interval_certificate,
)
from ...formats.keys import PLANE
from ...formats.shapes import Permutation, spell
from ...formats.space import plane_at
from ...formats.witness import Witness
from ...refusal import Refusal, checking, given, need
from ..walk.cell import bound_cell
from ..walk.cover import check_cover_once
from ..walk.replay import PRUNED_WALK, WIDE_WALK
from ..walk.screens import check_screen
from ..walk.threshold import check_nu
from ..walk.tree import TreePruning
from .grid import THIRD, GridSet, grid_set_of, stays_above

WALKS = {"pruned": PRUNED_WALK, "wide": WIDE_WALK}  # by the certificate's `method`


@dataclass(frozen=True)
class IntervalVerdict:
    """What `check_intervals` has proved, and of which bytes.

    Attributes
    ----------
    theorem : str
        The theorem in words, on one line.
    certificate : str
        The SHA-256 of the interval certificate, as it was parsed.
    n : int
        The number of points.
    intervals : tuple of Interval
        The segments and then the tail, as γ falls.
    """

    theorem: str
    certificate: str
    n: int
    intervals: tuple[Interval, ...]


@dataclass(frozen=True)
class Line:
    """The energy of one set at two values μ₁ ≤ μ₂. In between it is linear, and no optimum lies above it."""

    mu_1: Fraction
    mu_2: Fraction
    energy_1: Fraction
    energy_2: Fraction


def check_intervals(path: Path, *, replayed: Collection[str] = ()) -> IntervalVerdict:
    """Run every check on an interval certificate.

    Parameters
    ----------
    path : Path
        The interval certificate. The parent of its folder is the results folder.
    replayed : collection of str, optional
        Receipts that `replay_shard` returned. Those shards are not replayed again, and the theorem says so.

    Returns
    -------
    IntervalVerdict
        The theorem, and the intervals of γ with the classes that can be optimal on each.

    Raises
    ------
    Refusal
        At the first check that fails, or if a file cannot be read.

    Examples
    --------
    An entry of the catalogue is no interval certificate:

    >>> from importlib.resources import files
    >>> from torusqmc.checker import Refusal
    >>> try:
    ...     check_intervals(files("torusqmc") / "data" / "n005.json")
    ... except Refusal as refusal:
    ...     print(refusal.cause)
    format should be "torusqmc-intervals"
    """
    return prove_intervals(read_interval_certificate(path), Memo(), replay=True, replayed=replayed)


def prove_intervals(
    certificate: IntervalCertificate, memo: Memo, *, replay: bool, replayed: Collection[str] = ()
) -> IntervalVerdict:
    """Run `floor`, `cover`, `intervals` and last `replay`, which together prove Lemma 15's theorem."""
    root = certificate.root
    n = certificate.n
    first_knot = certificate.knots[0]
    space = plane_at(first_knot)
    walk = WALKS[certificate.method]
    with checking("format", certificate.path):
        floor = proved_floor(root, certificate.evidence, PLANE, n, space, memo)
        search = given(read_search(root, certificate.evidence, certificate.method, n, space, floor), "a plan")
        tree = walk.read_tree(search.plan)
        need(first_knot == tree.reach, "the first knot is not the plan's reach")
        check_cover_once(tree, memo)

        table = follow(root, certificate.witnesses)
        exhibits = Exhibits(floor=floor, search=search, witnesses=(table,), memo=memo)
        cells = shortlist_bounds(exhibits, first_knot, bound_cell)
        with checking("intervals"):
            check_claims(certificate, given(tree.pruning, "a floor"), cells)
        trust = replay_search(search, walk.replayer, memo, replay=replay, replayed=replayed)
    return IntervalVerdict(
        theorem=intervals_theorem(certificate, trust),
        certificate=certificate.sha256,
        n=n,
        intervals=intervals_of(certificate),
    )


def check_claims(certificate: IntervalCertificate, pruning: TreePruning, cells: Iterable[CellBound]) -> None:
    """`intervals` (Lemma 15), given a bound at the first knot for each class of the shortlist."""
    segments = certificate.segments
    lines = [line_of(segment) for segment in segments]
    for segment, line in zip(segments, lines, strict=True):
        check_line_is_searched(line, segment.epsilon, pruning, certificate.n)
    tail = certificate.tail
    best = None if tail is None else tail_grid_set(tail, pruning)

    unmet = set(certificate.further)
    for interval in intervals_of(certificate):
        unmet.update(interval.classes)
    for cell in cells:
        sigma = cell.sigma
        unmet.discard(sigma)
        bounds = bounds_at_knots(cell.bound, certificate.further.get(sigma, {}), certificate.knots)
        for segment, line, (bound_1, bound_2) in zip(segments, lines, pairwise(bounds), strict=True):
            if bound_1 <= line.energy_1 or bound_2 <= line.energy_2:
                check_listed(sigma, segment.interval)
        if tail is not None and best is not None:
            mu = 1 / tail.interval.high
            if bounds[-1] <= best.energy and not stays_above(grid_set_of(sigma), best, mu):
                check_listed(sigma, tail.interval)
    if unmet:
        raise Refusal("intervals", f"the class ({spell(min(unmet))}) is in no shard")


def line_of(segment: Segment) -> Line:
    """Return the line ℓ of a segment's witness (Lemma 15), at the segment's two knots."""
    interval = segment.interval
    return Line(
        mu_1=1 / interval.high,
        mu_2=1 / interval.low,
        energy_1=energy_of(segment.witness, interval.high),
        energy_2=energy_of(segment.witness, interval.low),
    )


def check_line_is_searched(line: Line, epsilon: Fraction, pruning: TreePruning, n: int) -> None:
    """Lemma 15.2, and the screen: a set on or below the line lies in a class of the shortlist."""
    floor = pruning.floor.claim
    check_nu(floor.nu, line.mu_1)
    spread = (line.energy_1 - floor.bound) / (line.mu_1 - floor.nu)
    need(reaches_epsilon(epsilon, spread, n), "epsilon is too small")
    for mu, energy in (line.mu_1, line.energy_1), (line.mu_2, line.energy_2):
        kappa = (mu - floor.nu) / (mu + floor.nu + epsilon)
        need(floor.bound + (energy - floor.bound) / kappa <= pruning.threshold, "the threshold is too low")
    check_screen(pruning.screen, floor, line.energy_2)  # a line never falls


def tail_grid_set(tail: Tail, pruning: TreePruning) -> GridSet:
    """Lemmas 15.2 and 15.3: return the tail's grid set, once its level line and its f⁺ hold from μ_K on."""
    mu = 1 / tail.interval.high
    best = grid_set_of(tail.sigma)
    need(mu > THIRD, "the last knot is not below 3")
    need(best.g_greatest <= mu + THIRD, "the gradient at the tail's grid set is too large")
    level = Line(mu_1=mu, mu_2=mu, energy_1=best.energy, energy_2=best.energy)
    check_line_is_searched(level, tail.epsilon, pruning, best.n)
    return best


def bounds_at_knots(
    first: Fraction, further: Mapping[int, Witness], knots: Sequence[Fraction]
) -> list[Fraction]:
    """Lemma 15.1: bound a class at every knot, from its bound at the first and its further witnesses."""
    bounds = [first]
    for right, witness in sorted(further.items()):
        left = len(bounds) - 1
        rise = bound_cell(witness, knots[right]).bound - bounds[left]
        slope = rise / (1 / knots[right] - 1 / knots[left])
        for knot in range(left + 1, right + 1):
            bounds.append(bounds[left] + slope * (1 / knots[knot] - 1 / knots[left]))
    return bounds + [bounds[-1]] * (len(knots) - len(bounds))


def check_listed(sigma: Permutation, interval: Interval) -> None:
    """`intervals`: a class that is not excluded on an interval must be among its classes."""
    if sigma not in interval.classes:
        cause = f"the class ({spell(sigma)}) is not excluded for γ in {span(interval.low, interval.high)}"
        raise Refusal("intervals", cause)
