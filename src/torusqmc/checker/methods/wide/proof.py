"""Lemma 13: what a search of the plane proves past γ = 6, where a cell need not be convex."""

from fractions import Fraction

from ...checks.tangent import CellBound
from ...checks.theorem import AT_THIS_GAMMA
from ...formats.answer import Answer
from ...formats.files import REFERENCE
from ...formats.keys import PLANE, PROVED_OR_UNDECIDED, Keys
from ...formats.limits import CONVEX_GAMMA, MAX_TREE_N
from ...formats.shapes import RATIONAL, Between
from ...formats.space import Space
from ...refusal import given, need
from ..method import Method
from ..walk.cell import bound_cell
from ..walk.proof import TreeProof, is_optimal_grid_set
from ..walk.replay import WIDE_WALK
from ..walk.tree import REACH_LIMIT, read_wide_reach


def check_gamma(space: Space) -> None:
    """`format`: a cell's bound at this γ is that of Lemma 12."""
    need(CONVEX_GAMMA < space.gamma < REACH_LIMIT, "gamma is outside (6, 24)", "format")


def conclude(answer: Answer, best: CellBound) -> str:
    """`enclosure`, part 3. Return what follows for other weights, as in Lemma 10.4."""
    check_convexity(answer, best)
    if not is_optimal_grid_set(answer, best):
        return ""
    return f"That set is optimal for every γ in (0, {answer.space.gamma}]."


def check_convexity(answer: Answer, best: CellBound) -> None:
    """Lemma 13.3: Lemma 12 holds with m, and 2r < m for `proved`."""
    m = given(answer.convexity, "a convexity")
    need(best.convexity is not None and 0 < m <= best.convexity, "the convexity is not proved")
    if answer.status == "proved":
        r_squared = 8 * (best.energy - best.bound) / (answer.n * m)
        need(4 * r_squared < m * m, "the optimum is not proved to be unique")


def check_coordinates(answer: Answer, error: Fraction, rounding: Fraction) -> None:
    """`points` (Lemmas 13.2 and 13.3): each coordinate of the candidate is within e − r of a minimiser's."""
    m = given(answer.convexity, "a convexity")
    best = bound_cell(answer.candidate, answer.space.gamma)
    close = answer.n * m * (error - rounding) ** 2 >= 8 * (best.energy - best.bound)
    need(close, "coordinate_error is too small")
    need(2 * error < m, "coordinate_error is not below half the convexity")


PROOF = TreeProof(walk=WIDE_WALK, conclude=conclude)

WIDE = Method(
    keys=Keys(
        family=PLANE,
        method="wide",
        n=Between(1, MAX_TREE_N),
        status=PROVED_OR_UNDECIDED,
        coordinate_error=RATIONAL,
        searches=True,
        bounds_cells=True,
        floor=REFERENCE,
        kappa=RATIONAL,
        convexity=RATIONAL,
        reach=read_wide_reach,
        check_space=check_gamma,
    ),
    wording=AT_THIS_GAMMA,
    prove=PROOF.prove,
    check_coordinates=check_coordinates,
    replayer=WIDE_WALK.replayer,
    serving=PROOF.serving,
)
