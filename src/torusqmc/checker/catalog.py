"""The catalogue's checks: an entry against its evidence, and the library's answer against its entry.

Together they are a certificate's checks, cut in two at the entry's level.
"""

from collections.abc import Collection, Mapping
from fractions import Fraction
from pathlib import Path

from .answer import Answer, read_answer
from .cell import bound_cell
from .enclosure import check_enclosure
from .entry import Entry, read_entry
from .evidence import (
    Memo,
    Search,
    Trust,
    check_search_is_covered,
    proved_floor,
    read_search,
    replay_search,
    shortlist,
)
from .exclusion import check_exclusion, check_exclusion_at_level, one_for_each_class, table_bounds
from .files import File, pin
from .refusal import Refusal, checking, need
from .shapes import EMPTY_LIST, ListOf, read_fields
from .theorem import entry_theorem
from .threshold import check_screen, check_threshold
from .weights import best_floor, check_under
from .witness import Witness, WitnessOf


def verify_entry(
    entry: bytes,
    root: Path,
    witnesses: Path | None,
    *,
    replay: bool = True,
    replayed: Collection[str] = (),
) -> str:
    """Check an entry against its evidence under `root`, and return its claim in words. Raises Refusal.

    `witnesses` is an untrusted table with exactly the classes of the shards, at γ = 6 or at a wide entry's
    reach. It is None for a best-known entry. `replayed` holds SHA-256s that `replay_shard` returned.
    """
    parsed = read_entry(entry)
    memo = Memo()
    with checking("format", root):
        floor = proved_floor(root, parsed.evidence, parsed.n, memo)
        if floor is not None:
            need(parsed.floor == floor.claim, "the entry's nu and bound are not its floor's", "floor")

        search = read_search(root, parsed.evidence, parsed.n, parsed.method, floor)
        if search is None:
            need(witnesses is None, "a best-known entry takes no witnesses")
            return entry_theorem(parsed, Trust())
        if witnesses is None:
            raise Refusal("format", "a proved entry needs witnesses")

        check_classes(parsed, search, pin(witnesses), memo)
        trust = replay_search(search, memo, replayed) if replay else Trust(replay_skipped=True)
        return entry_theorem(parsed, trust)


def check_classes(entry: Entry, search: Search, witnesses: File, memo: Memo) -> None:
    """Lemmas 6 to 9, 12 and 14: if `replay` passes, only the entry's classes can reach its level under T."""
    need(search.plan.reach == entry.reach, "the plan has another reach", "format")
    pruning = search.plan.pruning
    if pruning is not None:
        need(pruning.threshold == entry.threshold, "the plan has another threshold", "format")
        if pruning.screen is not None:
            check_screen(pruning.screen, pruning.floor.claim, entry.n, entry.level)
    check_search_is_covered(search, memo)
    # By Lemma 1, a bound at the reach holds at every smaller γ.
    cells = one_for_each_class(shortlist(search), table_bounds([witnesses], entry.n, entry.reach))
    check_exclusion_at_level(entry.classes, entry.level, cells)


def verify_answer(entry: bytes, answer: Mapping[str, object]) -> None:
    """Check what the library claims at one γ, taking the entry as verified. Raises Refusal.

    What passes is the answer's own `status`, which may be `undecided`.
    """
    parsed = read_entry(entry)
    with checking("format"):
        fields = read_fields(answer, "the answer")
        claimed = read_answer(fields, parsed.n, parsed.method, has_floor=parsed.floor is not None)
        if parsed.method == "heuristic":
            fields.get("witnesses", EMPTY_LIST)
            check_under([] if parsed.floor is None else [parsed.floor], claimed.candidate)
            least = None if parsed.floor is None else best_floor([parsed.floor], claimed.mu)
        else:
            witnesses = fields.get("witnesses", ListOf(WitnessOf(parsed.n)))
            least = least_energy(parsed, claimed, witnesses)
        check_enclosure(claimed, least)


def least_energy(entry: Entry, answer: Answer, witnesses: tuple[Witness, ...]) -> Fraction:
    """Lemmas 10.1 and 13.1, with the entry's classes as the shortlist: return β_min."""
    need(answer.gamma <= entry.reach, "gamma is past the entry's reach", "format")
    if entry.floor is not None and entry.threshold is not None:  # the method is `pruned` or `wide`
        check_threshold(answer, entry.floor, entry.threshold)
    need(answer.theta <= entry.level, "the candidate's energy is above the entry's level", "level")
    witnessed = tuple(witness.sigma for witness in witnesses)
    need(witnessed == entry.classes, "the witnesses are not of the entry's classes, in order", "exclusion")
    return check_exclusion(answer, (bound_cell(witness, answer.gamma) for witness in witnesses))
