"""The method `heuristic`: a set claims only its own wce², and what a floor says of all sets."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..checks.design_error import design_wce2
from ..checks.enclosure import Finding
from ..checks.energy import energies_of, exact_wce2, wce2_of
from ..checks.evidence import Exhibits
from ..checks.floor import check_floor
from ..checks.theorem import AT_THIS_GAMMA, IN_THIS_SPACE, OF_A_DESIGN
from ..checks.weights import best_floor, check_under, least_wce2
from ..formats.answer import Answer
from ..formats.certificate import Claim
from ..formats.documents import check_size
from ..formats.entry import Entry
from ..formats.files import REFERENCE, File, digest
from ..formats.floor import Floor, FloorClaim, parse_space_floor
from ..formats.keys import DESIGNS, PLANE, SPACES, Keys, check_no_neighbourhood
from ..formats.limits import MAX_N
from ..formats.shapes import EMPTY_LIST, NULL, Between, Exactly, Fields, NullOr
from ..refusal import need
from .method import Method, Serving, serve_own_design

GIVEN_FLOOR = Path("the given floor")  # what a refusal names in the place of a file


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


def serve_from_floor(answer: Answer, floor: bytes | None) -> Finding:
    """Bound the library's answer in another space by the floor that comes with it, if one does."""
    return finding_of_floor(answer, None if floor is None else proved_given_floor(floor, answer))


def proved_given_floor(content: bytes, answer: Answer) -> Floor:
    """`floor` (Lemma 19.1), on the bytes of a floor of the answer's N, d and r."""
    need(answer.wce2_lower is not None, "wce2_lower and floor should be null together")
    check_size(content)
    floor = parse_space_floor(File(GIVEN_FLOOR, digest(content)), content, answer.n, answer.space)
    check_floor(floor)
    return floor


def prove_design(claim: Claim, exhibits: Exhibits) -> Finding:
    """Find the wce² of a certificate's design."""
    return finding_of_design(claim.answer, None)


def finding_of_design(answer: Answer, floor: bytes | None) -> Finding:
    """Find a design's own wce², and nothing of other sets."""
    need(floor is None, "a design rests on no floor", "format")
    return Finding(least=None, attained=design_wce2(answer.candidate, answer.space))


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
    serve_alone=serve_from_floor,
)
OF_DESIGNS = Method(
    keys=replace(IN_OTHER_SPACES.keys, family=DESIGNS, floor=NULL),
    wording=OF_A_DESIGN,
    prove=prove_design,
    serve=serve_own_design,
    serve_alone=finding_of_design,
)
