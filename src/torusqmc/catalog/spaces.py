"""Answers outside the plane's space. The independent checker passes each one."""

from collections.abc import Mapping

from torusqmc import checker
from torusqmc.catalog.entries import load_entry, space_entry_name
from torusqmc.files import Document, document_text
from torusqmc.model.limits import SMOOTH_REACH
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.stored.best_known import best_known_in_space
from torusqmc.stored.certificate import certificate_content, exact_claims
from torusqmc.stored.receipts import checking


def serving_in_space(n: int, space: Space, digests: Mapping[str, str]) -> str | None:
    """Name the entry that serves a case: its own, or a lattice's that is proved up to a larger γ."""
    if (space.dimension, space.smoothness) == (2, 2) and max(space.weights) <= SMOOTH_REACH:
        space = Space.of(SMOOTH_REACH, space.dimension, space.smoothness)
    return name if (name := space_entry_name(n, space)) in digests else None


def shipped_answer(name: str, space: Space, digests: Mapping[str, str]) -> Document:
    """Return what the entry that `serving_in_space` named says in this space."""
    entry = load_entry(name, digests)
    answer = entry.content
    if answer["method"] == "lattice":
        answer = (
            answer | space.to_document() | exact_claims(Witness.from_document(answer["candidate"]), space)
        )
    with checking():
        checker.verify_space_answer(answer, entry=entry.data)
    return answer


def found_answer(best: Witness, space: Space) -> Document:
    """Give any set its error, and a lower bound for all sets where a floor is quick to find."""
    floor = None
    if space.has_floor(best.n):
        from torusqmc.floors.solve import gap_floor  # it loads SciPy's solvers

        floor = gap_floor(best.n, space)
    answer = certificate_content(best, space, best_known_in_space(best, space, floor))
    stored = None if floor is None else document_text("space-floor", floor.to_document()).encode()
    with checking():
        checker.verify_space_answer(answer, floor=stored)
    return answer
