"""What every search of the plane checks, from `threshold` to `exclusion` (Lemmas 10.1 and 13.1)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...checks.enclosure import Finding
from ...checks.energy import wce2_of
from ...checks.evidence import Exhibits
from ...checks.exclusion import check_exclusion, check_exclusion_at_level, shortlist_bounds
from ...checks.tangent import CellBound
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.entry import Entry
from ...formats.shapes import Fields, ListOf
from ...formats.witness import WitnessOf, is_grid_set
from ...refusal import checking, given, need
from ..method import Serving
from .cell import bound_cell
from .cover import check_cover_once
from .replay import Walk
from .screens import check_screen
from .threshold import check_threshold
from .tree import Tree


@dataclass(frozen=True)
class TreeProof:
    """A kind of search, and what a method concludes from the candidate's energy θ and its bound β*."""

    walk: Walk
    conclude: Callable[[Answer, CellBound], str]  # runs its parts of `enclosure`, and words other weights

    def prove(self, claim: Claim, exhibits: Exhibits) -> Finding:
        """Check a certificate against its plan, its shards and its witnesses."""
        answer = claim.answer
        gamma = answer.space.gamma
        tree = self.tree_of(exhibits)
        need(gamma <= tree.reach, "gamma is past the plan's reach", "format")
        best = bound_cell(answer.candidate, gamma)
        if tree.pruning is not None:
            floor = tree.pruning.floor.claim
            check_threshold(answer, best.energy, floor, tree.pruning.threshold)
            check_screen(tree.pruning.screen, floor, best.energy)
        check_cover_once(tree, exhibits.memo)
        return self.finding_of(answer, best, shortlist_bounds(exhibits, gamma, bound_cell))

    def check_entry(self, entry: Entry, exhibits: Exhibits) -> None:
        """Lemmas 6 to 9, 12 and 14: if `replay` passes, only the entry's classes reach its level under T."""
        tree = self.tree_of(exhibits)
        need(tree.reach == entry.reach, "the plan has another reach", "format")
        if tree.pruning is not None:
            need(tree.pruning.threshold == entry.threshold, "the plan has another threshold", "format")
            check_screen(tree.pruning.screen, tree.pruning.floor.claim, entry.level)
        check_cover_once(tree, exhibits.memo)
        # By Lemma 1, a bound at the reach holds at every smaller γ.
        cells = shortlist_bounds(exhibits, entry.reach, bound_cell)
        check_exclusion_at_level(entry.classes, entry.level, cells)

    def prove_answer(self, entry: Entry, answer: Answer, fields: Fields) -> Finding:
        """Check the library's answer, with the entry's classes as the shortlist."""
        gamma = answer.space.gamma
        witnesses = fields.get("witnesses", ListOf(WitnessOf(entry.n, 2)))
        need(gamma <= entry.reach, "gamma is past the entry's reach", "format")
        best = bound_cell(answer.candidate, gamma)
        if entry.threshold is not None:
            check_threshold(answer, best.energy, given(entry.floor, "a floor"), entry.threshold)
        need(best.energy <= entry.level, "the candidate's energy is above the entry's level", "level")
        witnessed = tuple(witness.sigma for witness in witnesses)
        need(
            witnessed == entry.classes, "the witnesses are not of the entry's classes, in order", "exclusion"
        )
        return self.finding_of(answer, best, (bound_cell(witness, gamma) for witness in witnesses))

    def tree_of(self, exhibits: Exhibits) -> Tree:
        """`format`: read the rest of the plan."""
        return self.walk.read_tree(given(exhibits.search, "a plan").plan)

    def finding_of(self, answer: Answer, best: CellBound, cells: Iterable[CellBound]) -> Finding:
        """Run `exclusion`, given a bound for each class of the shortlist, and then the method's own part."""
        least = check_exclusion(answer, best, cells, bound_cell)
        with checking("enclosure"):
            other_weights = self.conclude(answer, best)
        return Finding(
            least=wce2_of(least, answer.n, answer.space),
            attained=wce2_of(best.energy, answer.n, answer.space),
            other_weights=other_weights,
        )

    @property
    def serving(self) -> Serving:
        """Its checks for the library."""
        return Serving(check_entry=self.check_entry, prove_answer=self.prove_answer)


def is_optimal_grid_set(answer: Answer, best: CellBound) -> bool:
    """Lemma 10.4: say whether the only optimum is a grid set, which then is so at every smaller γ."""
    return answer.status == "proved" and best.bound == best.energy and is_grid_set(answer.candidate)
