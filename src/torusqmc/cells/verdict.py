"""Algorithm 2: exclude every other class, and enclose the minimum (Lemmas 9 and 10, 12 and 13, or 20)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from gmpy2 import mpq

from torusqmc.cells.bound import Evaluation, evaluate
from torusqmc.errors import TorusError
from torusqmc.model.decimals import shortened
from torusqmc.model.grid import squared_error
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness

RELATIVE_WIDTH = mpq(1, 10**20)


@dataclass
class Exclusion:
    """The outcome of bounding some cells against the candidate's energy."""

    cells: int = 0
    multipliers_not_positive: int = 0  # cells whose bound needed the term for the last wall, or δ = 0
    left: dict[Permutation, mpq] = field(default_factory=dict)  # not excluded, each with its bound


class Closeness(NamedTuple):
    """How near a candidate is to the minimiser of its cell."""

    squared_distance: mpq  # at least the square of each coordinate's distance
    convexity: mpq | None = None  # the m from which that follows, where a certificate states one


ClosenessLemma = Callable[[Witness, Evaluation, mpq], Closeness]  # of a candidate, its evaluation and γ


@dataclass(frozen=True)
class Verdict:
    """What is proved for one N and γ. The enclosure is rounded outward, or is exact."""

    energy: mpq
    undecided: list[Permutation]
    wce2_lower: mpq
    wce2_upper: mpq
    closeness: Closeness

    @property
    def status(self) -> str:
        return "undecided" if self.undecided else "proved"


def exclude_cells(witnesses: Iterable[Witness], gamma: mpq, energy: mpq) -> Exclusion:
    """Bound each witness's cell. A cell is excluded only if its bound is strictly above `energy`."""
    outcome = Exclusion()
    for witness in witnesses:
        evaluation = evaluate(witness, gamma)
        outcome.cells += 1
        outcome.multipliers_not_positive += not evaluation.multipliers_positive
        if not evaluation.bound > energy:
            outcome.left[witness.permutation] = evaluation.bound
    return outcome


def decide(
    candidate: Witness, rivals: list[Witness], left: dict[Permutation, mpq], gamma: mpq, lemma: ClosenessLemma
) -> Verdict:
    """Give the verdict, from the classes `left` by `exclude_cells` and the sharper witnesses of `rivals`."""
    n, own = candidate.n, evaluate(candidate, gamma)
    if candidate.permutation not in left:
        raise TorusError(f"the candidate of N = {n} at gamma = {gamma} is not on the shortlist")
    replaced = {witness.permutation for witness in (candidate, *rivals)}
    undecided = {permutation: bound for permutation, bound in left.items() if permutation not in replaced}
    undecided |= exclude_cells(rivals, gamma, own.energy).left

    lower = squared_error(n, gamma, min([own.bound, *undecided.values()]), candidate.dimension)
    upper = squared_error(n, gamma, own.energy, candidate.dimension)
    if lower != upper:
        lower, upper = shortened(lower), -shortened(-upper)
    closeness = lemma(candidate, own, gamma)
    if not undecided and upper - lower > RELATIVE_WIDTH * lower:
        raise TorusError(f"the minimum of N = {n} at gamma = {gamma} is not enclosed tightly enough")
    return Verdict(own.energy, sorted(undecided), lower, upper, closeness)
