"""The method `heuristic`: a set claims only its own wce², and what a floor says of all sets."""

from collections.abc import Sequence
from dataclasses import replace

from ..checks.enclosure import Finding
from ..checks.energy import energies_of, exact_wce2, wce2_of
from ..checks.evidence import Exhibits
from ..checks.theorem import AT_THIS_GAMMA, IN_THIS_SPACE
from ..checks.weights import best_floor, check_under, least_wce2
from ..formats.answer import Answer
from ..formats.certificate import Claim
from ..formats.entry import Entry
from ..formats.files import REFERENCE
from ..formats.floor import Floor, FloorClaim
from ..formats.keys import PLANE, SPACES, Keys, check_no_neighbourhood
from ..formats.limits import MAX_N
from ..formats.shapes import EMPTY_LIST, NULL, Between, Exactly, Fields, NullOr
from .method import Method, Serving


def finding_of_floors(answer: Answer, floors: Sequence[FloorClaim]) -> Finding:
    """Lemma 17: bound every set of the plane by some floors together. With none, there is no bound."""
    space = answer.space
    mu = 1 / space.gamma
    energies = energies_of(answer.candidate)
    check_under(floors, energies)
    least = wce2_of(best_floor(floors, mu), answer.n, space) if floors else None
    return Finding(least=least, attained=wce2_of(energies.at(mu), answer.n, space))


def finding_of_floor(answer: Answer, floor: Floor | None) -> Finding:
    """Lemma 19.2: bound every set of another space by a floor, if there is one."""
    least = None if floor is None else least_wce2(floor, answer.space)
    return Finding(least=least, attained=exact_wce2(answer.candidate, answer.space))


def prove_in_the_plane(claim: Claim, exhibits: Exhibits) -> Finding:
    """Bound a certificate of the plane by its own floor."""
    return finding_of_floors(claim.answer, [] if exhibits.floor is None else [exhibits.floor.claim])


def prove_in_other_spaces(claim: Claim, exhibits: Exhibits) -> Finding:
    """Bound a certificate of another space by its own floor."""
    return finding_of_floor(claim.answer, exhibits.floor)


def claims_only_its_floor(entry: Entry, exhibits: Exhibits) -> None:
    """Check nothing more of an entry, whose floor has passed."""


def prove_answer(entry: Entry, answer: Answer, fields: Fields) -> Finding:
    """Bound the library's answer by its entry's floor."""
    fields.get("witnesses", EMPTY_LIST)
    return finding_of_floors(answer, [] if entry.floor is None else [entry.floor])


IN_THE_PLANE = Method(
    keys=Keys(
        family=PLANE,
        method="heuristic",
        n=Between(1, MAX_N),
        status=Exactly("best-known"),
        coordinate_error=NULL,
        floor=NullOr(REFERENCE),
    ),
    wording=AT_THIS_GAMMA,
    prove=prove_in_the_plane,
    serving=Serving(check_entry=claims_only_its_floor, prove_answer=prove_answer),
)
IN_OTHER_SPACES = Method(
    keys=replace(IN_THE_PLANE.keys, family=SPACES, check_own_keys=check_no_neighbourhood),
    wording=IN_THIS_SPACE,
    prove=prove_in_other_spaces,
)
