"""Lemma 10: what a search of the plane proves for γ ≤ 6, where every cell is convex."""

from dataclasses import replace
from fractions import Fraction

from ...checks.spread import reaches_epsilon
from ...checks.tangent import CellBound
from ...checks.theorem import AT_THIS_GAMMA
from ...formats.answer import Answer
from ...formats.files import REFERENCE
from ...formats.keys import PLANE, PROVED_OR_UNDECIDED, Keys
from ...formats.limits import CONVEX_GAMMA, MAX_TREE_N
from ...formats.shapes import BOOLEAN, RATIONAL, Between, NullOr
from ...formats.space import Space
from ...refusal import need
from ..method import Method
from ..walk.cell import bound_cell
from ..walk.proof import TreeProof, is_optimal_grid_set
from ..walk.replay import EXHAUSTIVE_WALK, PRUNED_WALK, Walk
from ..walk.tree import MAX_EXHAUSTIVE_N, read_pruned_reach


def check_gamma(space: Space) -> None:
    """`format`: Lemma 3.2 holds at this γ."""
    need(space.gamma <= CONVEX_GAMMA, "gamma is outside (0, 6]", "format")


def conclude(answer: Answer, best: CellBound) -> str:
    """`enclosure`, parts 3 and 5 (Lemmas 10.2 and 10.4). Return what follows for other weights."""
    check_convexity(answer, best)
    if not answer.every_gamma:
        return ""
    at_the_end = answer.space.gamma == CONVEX_GAMMA
    need(at_the_end and is_optimal_grid_set(answer, best), "every_gamma is not proved")
    return "That set is optimal for every γ in (0, 6]."


def check_convexity(answer: Answer, best: CellBound) -> None:
    """Lemma 10.2: 0 < m ≤ μ − 1/12 − ε(θ/μ), or the candidate is an exact minimiser."""
    m = answer.convexity
    if m is None:
        need(best.bound == best.energy, "there is no convexity, and the candidate is not an exact minimiser")
        return
    mu = 1 / answer.space.gamma
    epsilon = mu - Fraction(1, 12) - m
    spread = best.energy / mu
    need(m > 0 and reaches_epsilon(epsilon, spread, answer.n), "the convexity is not proved")


def check_coordinates(answer: Answer, error: Fraction, rounding: Fraction) -> None:
    """`points` (Lemma 10.2): each coordinate of the candidate is within e − r of the minimiser's."""
    m = answer.convexity
    if m is None:  # then `enclosure` has found the candidate to be the minimiser
        return
    best = bound_cell(answer.candidate, answer.space.gamma)
    close = answer.n * m * (error - rounding) ** 2 >= 2 * (best.energy - best.bound)
    need(close, "coordinate_error is too small")


def method_of(keys: Keys, walk: Walk, *, in_coq: bool) -> Method:
    """Return the method with this search."""
    proof = TreeProof(walk=walk, conclude=conclude)
    return Method(
        keys=keys,
        wording=AT_THIS_GAMMA,
        prove=proof.prove,
        check_coordinates=check_coordinates,
        replayer=walk.replayer,
        serving=proof.serving,
        in_coq=in_coq,
    )


EXHAUSTIVE_KEYS = Keys(
    family=PLANE,
    method="exhaustive",
    n=Between(1, MAX_EXHAUSTIVE_N),
    status=PROVED_OR_UNDECIDED,
    coordinate_error=RATIONAL,
    searches=True,
    bounds_cells=True,
    convexity=NullOr(RATIONAL),
    every_gamma=BOOLEAN,
    check_space=check_gamma,
)
PRUNED_KEYS = replace(
    EXHAUSTIVE_KEYS,
    method="pruned",
    n=Between(1, MAX_TREE_N),
    floor=REFERENCE,
    kappa=RATIONAL,
    reach=read_pruned_reach,
)

EXHAUSTIVE = method_of(EXHAUSTIVE_KEYS, EXHAUSTIVE_WALK, in_coq=False)
PRUNED = method_of(PRUNED_KEYS, PRUNED_WALK, in_coq=True)
