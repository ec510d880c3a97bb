"""The checks in three dimensions but `replay`: `threshold`, `screen`, `cover`, `exclusion` and `points`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...checks.enclosure import Finding
from ...checks.energy import exact_wce2, wce2_of
from ...checks.evidence import Exhibits
from ...checks.exclusion import check_exclusion, shortlist_bounds
from ...checks.replay import Replayer, ShardReplay
from ...checks.spread import reaches_epsilon
from ...checks.theorem import IN_THIS_SPACE
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.files import REFERENCE
from ...formats.floor import Floor
from ...formats.keys import PROVED_OR_UNDECIDED, SPACES, Keys, check_no_neighbourhood
from ...formats.limits import CONVEX_GAMMA
from ...formats.plan import Plan
from ...formats.shapes import RATIONAL, Between
from ...formats.space import Space
from ...refusal import checking, given, need
from ..method import Method
from .cell import cube_bound, omega
from .plan import MAX_EXHAUSTIVE_N, MAX_PRUNED_N, CubePlan, read_exhaustive_plan, read_pruned_plan


def check_space(space: Space) -> None:
    """`format`: Lemma 20 holds in this space."""
    need(space.dimension == 3 and space.smoothness == 1, "a search needs dimension 3 and smoothness 1")
    need(space.has_one_weight and space.gamma <= CONVEX_GAMMA, "a search needs one gamma in (0, 6]")


def prove(read_plan: Callable[[Plan], CubePlan], claim: Claim, exhibits: Exhibits) -> Finding:
    """Lemma 20.2: no set has an energy below β_min, if the shards pass `replay`."""
    answer = claim.answer
    gamma = answer.space.gamma
    plan = given(exhibits.search, "a plan").plan
    need(read_plan(plan).gamma == gamma, "the plan has another gamma")
    best = cube_bound(answer.candidate, gamma)
    if plan.pruning is not None:
        check_threshold(answer, best.energy, given(exhibits.floor, "a floor"), plan.pruning.threshold)
        if plan.pruning.level is not None:  # Lemma 23
            keeps = best.energy <= plan.pruning.level
            need(keeps, "the screen's level is below the energy that it has to keep", "screen")
    need(plan.shard_count > 0, "the plan has no shard", "cover")

    least = check_exclusion(answer, best, shortlist_bounds(exhibits, gamma, cube_bound), cube_bound)
    return Finding(
        least=wce2_of(least, answer.n, answer.space),
        attained=exact_wce2(answer.candidate, answer.space),
        other_weights="Nothing is proved for other weights.",
    )


def check_threshold(answer: Answer, theta: Fraction, floor: Floor, threshold: Fraction) -> None:
    """`threshold` (Lemma 21): every set with an energy ≤ θ lies in a cell whose grid energy is ≤ T."""
    with checking("threshold"):
        gamma = answer.space.gamma
        mu = 1 / gamma
        nu = floor.claim.nu
        least = floor.claim.bound  # B
        kappa = given(answer.kappa, "kappa")
        need(floor.terms == (nu, 1, gamma), "the floor's terms are not (ν, 1, γ)")
        need(Fraction(1, 12) - gamma / 576 <= nu < mu, "nu is out of range")
        need(0 < kappa < 1, "kappa is out of range")
        spread = (theta - least) / (mu - nu)
        epsilon = ((mu - nu) / kappa - mu - 2 * nu - gamma / 96) / (3 + gamma / 8)
        need(reaches_epsilon(epsilon, spread, answer.n), "kappa is too large")
        need(least + (theta - least) / kappa <= threshold, "the threshold is too low")


def check_coordinates(answer: Answer, error: Fraction, rounding: Fraction) -> None:
    """`points` (Lemma 20.3): each coordinate of the candidate is within e − η of the minimiser's."""
    gamma = answer.space.gamma
    candidate = answer.candidate
    best = cube_bound(candidate, gamma)
    if best.bound == best.energy:  # the candidate is the minimiser, as it always is for N = 1
        return
    coordinates = [Fraction(value, candidate.denominator) for axis in candidate.axes for value in axis[1:]]
    least_omega = min(omega(t * (1 - t), gamma) for t in coordinates)
    close = 2 * least_omega * (error - rounding) ** 2 >= best.energy - best.bound
    need(close, "coordinate_error is too small")


def replay_of(read_plan: Callable[[Plan], CubePlan], plan: Plan) -> ShardReplay:
    """Return the replay of a plan's shards, which is compiled only now."""
    cube = read_plan(plan)
    from .replay import cube_replay

    return cube_replay(cube)


def load() -> None:
    """Compile the replay."""
    from . import replay  # noqa: F401


def method_of(keys: Keys, read_plan: Callable[[Plan], CubePlan]) -> Method:
    """Return the method with this kind of plan."""
    return Method(
        keys=keys,
        wording=IN_THIS_SPACE,
        prove=partial(prove, read_plan),
        check_coordinates=check_coordinates,
        replayer=Replayer(dimension=3, replay_of=partial(replay_of, read_plan), load=load),
    )


EXHAUSTIVE_KEYS = Keys(
    family=SPACES,
    method="exhaustive",
    n=Between(1, MAX_EXHAUSTIVE_N),
    status=PROVED_OR_UNDECIDED,
    coordinate_error=RATIONAL,
    searches=True,
    bounds_cells=True,
    check_space=check_space,
    check_own_keys=check_no_neighbourhood,
)
PRUNED_KEYS = replace(
    EXHAUSTIVE_KEYS,
    method="pruned",
    n=Between(1, MAX_PRUNED_N),
    floor=REFERENCE,
    kappa=RATIONAL,
)

EXHAUSTIVE = method_of(EXHAUSTIVE_KEYS, read_exhaustive_plan)
PRUNED = method_of(PRUNED_KEYS, read_pruned_plan)
