"""The `exclusion` check (Lemmas 10.1 and 13.1): no class of the shortlist can beat the candidate."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, zip_longest
from operator import attrgetter

from ..formats.answer import Answer
from ..formats.documents import count_rows
from ..formats.files import File
from ..formats.plan import Plan
from ..formats.shapes import Permutation, spell
from ..formats.witness import read_witness_table
from ..refusal import Refusal, checking, given, need
from ..report import Progress
from .evidence import Exhibits, shortlist
from .tangent import BoundOfCell, CellBound


def shortlist_bounds(exhibits: Exhibits, gamma: Fraction, bound: BoundOfCell) -> Iterator[CellBound]:
    """`exclusion`: yield a bound for each class of the shards, from the witness tables at this γ."""
    search = given(exhibits.search, "a plan")
    bounds = greatest_bounds(exhibits.witnesses, search.plan, gamma, bound)
    return one_for_each_class(shortlist(search), bounds)


def greatest_bounds(
    tables: Sequence[File], plan: Plan, gamma: Fraction, bound: BoundOfCell
) -> Iterator[CellBound]:
    """`exclusion`: yield the greatest bound of each class in some witness tables, in their order."""
    progress = Progress(f"witnesses of N = {plan.n}, γ = {gamma}", sum(map(count_rows, tables)))
    by_class = attrgetter("sigma")
    streams = [read_witness_table(table, plan.n, gamma, plan.dimension) for table in tables]
    for _, witnesses in groupby(heapq.merge(*streams, key=by_class), key=by_class):
        cells = [bound(witness, gamma) for witness in witnesses]
        progress.add(len(cells))
        yield max(cells, key=attrgetter("bound"))


def one_for_each_class(classes: Iterable[Permutation], cells: Iterable[CellBound]) -> Iterator[CellBound]:
    """`exclusion`: yield the bounds, and refuse unless they are of exactly these classes. Both increase.

    Both streams are read to their ends, which is where the seals and the digests are checked.
    """
    for sigma, cell in zip_longest(classes, cells):
        if cell is None or (sigma is not None and sigma < cell.sigma):
            raise Refusal("exclusion", f"the class ({spell(sigma or ())}) has no witness")
        if sigma != cell.sigma:
            raise Refusal("exclusion", f"the class ({spell(cell.sigma)}) has a witness but is in no shard")
        yield cell


def with_replacements(cells: Iterable[CellBound], replacements: Sequence[CellBound]) -> Iterator[CellBound]:
    """`exclusion`: yield the bounds, with the candidate's and the rivals' in place of their classes' own."""
    unused = {cell.sigma: cell for cell in replacements}
    need(len(unused) == len(replacements), "two rivals, or one and the candidate, share a class")
    for cell in cells:
        yield unused.pop(cell.sigma, cell)
    need(not unused, "the candidate's class, or a rival's, is not in the shortlist")


def check_exclusion(
    answer: Answer, best: CellBound, cells: Iterable[CellBound], bound: BoundOfCell
) -> Fraction:
    """`exclusion` (Lemma 10.1): only the undecided classes may reach the best one's energy. Return β_min."""
    with checking("exclusion"):
        rivals = [bound(rival, answer.space.gamma) for rival in answer.rivals]
        undecided = answer.undecided
        unmet = set(undecided)
        need(list(undecided) == sorted(unmet), "the undecided classes do not increase")
        least = best.bound
        for cell in with_replacements(cells, [best, *rivals]):
            if cell.sigma == best.sigma or cell.bound > best.energy:
                continue
            need(cell.sigma in unmet, f"the class ({spell(cell.sigma)}) is not excluded")
            unmet.remove(cell.sigma)
            least = min(least, cell.bound)
        need(not unmet, "a class is wrongly listed as undecided")
        need(answer.status == ("undecided" if undecided else "proved"), "the status is wrong")
        return least


def check_exclusion_at_level(
    classes: Sequence[Permutation], level: Fraction, cells: Iterable[CellBound]
) -> None:
    """`exclusion` for a catalogue entry (Lemma 9): only its classes may hold a set at or below its level."""
    with checking("exclusion"):
        unmet = set(classes)
        for cell in cells:
            if cell.sigma in unmet:
                unmet.remove(cell.sigma)
            elif cell.bound <= level:
                cause = f"the class ({spell(cell.sigma)}) is not excluded, and the entry lacks it"
                raise Refusal("exclusion", cause)
        if unmet:
            raise Refusal("exclusion", f"the entry's class ({spell(min(unmet))}) is in no shard")
