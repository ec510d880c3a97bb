"""The checks of docs/cube.md but `replay`: `threshold`, `screen`, `cover`, `exclusion` and `points`."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from pathlib import Path

from .cube_cell import cube_bound, omega
from .cube_plan import CubePlan, read_cube_plan
from .evidence import CubeSearch, shortlist
from .exclusion import exclude, greatest_bounds, one_for_each_class
from .files import File, follow
from .floor import SpaceFloor
from .refusal import Refusal, checking, need
from .space_answer import SpaceAnswer
from .space_certificate import SpaceEntry
from .spread import reaches_epsilon


def read_cube_search(entry: SpaceEntry, root: Path, floor: SpaceFloor | None) -> CubeSearch | None:
    """`format`: return the search, if there is one. Its plan must be of this N, γ, method and floor."""
    if entry.evidence.plan is None:
        return None
    plan = read_cube_plan(root, follow(root, entry.evidence.plan))
    need(plan.n == entry.answer.n and plan.method == entry.method, "the plan has another N or method")
    need((plan.gamma,) * 3 == entry.answer.space.weights, "the plan has another gamma")
    if plan.pruning is not None:
        need(floor is not None and plan.pruning.floor == floor.file, "the plan has another floor")
    return CubeSearch(plan=plan, shards=tuple(follow(root, shard) for shard in entry.evidence.shards))


def check_cube(
    entry: SpaceEntry, search: CubeSearch, floor: SpaceFloor | None, tables: Sequence[File]
) -> Fraction:
    """Lemma 20.2: return the wce² of β_min, below which no set has its own if the shards pass `replay`."""
    plan = search.plan
    bound = partial(cube_bound, gamma=plan.gamma)
    best = bound(entry.answer.candidate)
    if plan.pruning is not None:
        if floor is None or entry.kappa is None:
            raise Refusal("format", "`pruned` needs a floor and kappa")
        needed = needed_threshold(plan, floor, entry.kappa, best.energy)
        need(needed <= plan.pruning.threshold, "the threshold is too low", "threshold")
        if plan.pruning.level is not None:  # Lemma 23
            keeps = best.energy <= plan.pruning.level
            need(keeps, "the screen's level is below the energy that it has to keep", "screen")

    need(len(plan.shards) > 0, "the plan has no shard", "cover")
    need(len(search.shards) == len(plan.shards), "there is not one file for each shard of the plan", "cover")

    bounds = greatest_bounds(tables, plan.n, plan.gamma, plan.dimension, bound)
    cells = one_for_each_class(shortlist(search), bounds)
    least = exclude(
        cells, best, [bound(rival) for rival in entry.rivals], entry.undecided, entry.answer.status
    )
    return (plan.gamma**2 * least + plan.gamma / 4) / plan.n**2


def needed_threshold(plan: CubePlan, floor: SpaceFloor, kappa: Fraction, theta: Fraction) -> Fraction:
    """`threshold` (Lemma 21): return a T such that every set with an energy ≤ θ has a grid energy ≤ T."""
    with checking("threshold"):
        gamma = plan.gamma
        mu = 1 / gamma
        nu = floor.terms[0]
        need(floor.terms == (nu, 1, gamma), "the floor's terms are not (ν, 1, γ)")
        need(Fraction(1, 12) - gamma / 576 <= nu < mu, "nu is out of range")
        need(0 < kappa < 1, "kappa is out of range")
        least = floor.bound - nu / 4  # B, as E_ν = ΣK − ν/4
        spread = (theta - least) / (mu - nu)
        epsilon = ((mu - nu) / kappa - mu - 2 * nu - gamma / 96) / (3 + gamma / 8)
        need(reaches_epsilon(epsilon, spread, plan.n), "kappa is too large")
        return least + (theta - least) / kappa


def check_cube_coordinates(answer: SpaceAnswer, distance: Fraction) -> None:
    """`points` (Lemma 20.3): each coordinate of the candidate is within a distance ≥ 0 of the minimiser's."""
    gamma = answer.space.weights[0]
    candidate = answer.candidate
    best = cube_bound(candidate, gamma)
    if best.bound == best.energy:  # the candidate is the minimiser, as it always is for N = 1
        return
    coordinates = [Fraction(value, candidate.denominator) for axis in candidate.axes for value in axis[1:]]
    least_omega = min(omega(t * (1 - t), gamma) for t in coordinates)
    need(2 * least_omega * distance**2 >= best.energy - best.bound, "coordinate_error is too small")
