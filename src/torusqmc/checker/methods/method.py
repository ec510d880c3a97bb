"""What a method of proof gives the checker. All else is shared, and is in checks/."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ..checks.design_error import design_wce2
from ..checks.enclosure import Finding
from ..checks.energy import exact_wce2
from ..checks.evidence import Exhibits
from ..checks.replay import Replayer
from ..checks.theorem import Wording
from ..formats.answer import Answer
from ..formats.certificate import Claim
from ..formats.entry import Entry
from ..formats.keys import Keys
from ..formats.shapes import Fields
from ..refusal import need


@dataclass(frozen=True)
class Serving:
    """How a method of the plane serves many γ from one entry: its checks, cut in two at the level."""

    check_entry: Callable[[Entry, Exhibits], None]
    prove_answer: Callable[[Entry, Answer, Fields], Finding]  # the fields hold the answer's `witnesses`


@dataclass(frozen=True)
class Borrowing:
    """How a method serves from the entries of others. It refuses those that do not suit it."""

    from_catalog: Callable[[Answer, Entry], Finding]
    from_certificate: Callable[[Answer, Claim], Finding]


def is_the_minimiser(answer: Answer, error: Fraction, rounding: Fraction) -> None:
    """`points` asks nothing more of a candidate that is optimal itself."""


def check_same_claim(answer: Answer, entry: Claim) -> None:
    """Hold the library's answer to the space and the ends of an entry that is taken as verified."""
    proved = entry.answer
    need(answer.space == proved.space, "the entry is for other weights", "format")
    same_ends = answer.wce2_lower == proved.wce2_lower and answer.wce2_upper == proved.wce2_upper
    need(same_ends, "the ends are not the entry's", "enclosure")


def serve_own_space(answer: Answer, entry: Claim) -> Finding:
    """Serve a set of the torus from an entry that claims the same."""
    check_same_claim(answer, entry)
    return Finding(least=entry.answer.wce2_lower, attained=exact_wce2(answer.candidate, answer.space))


def serve_own_design(answer: Answer, entry: Claim) -> Finding:
    """Serve a design likewise."""
    check_same_claim(answer, entry)
    return Finding(least=entry.answer.wce2_lower, attained=design_wce2(answer.candidate, answer.space))


@dataclass(frozen=True)
class Method:
    """A method of proof."""

    keys: Keys  # its name, and its part of `format`
    wording: Wording
    # Its own checks, from `threshold` to its parts of `enclosure`.
    prove: Callable[[Claim, Exhibits], Finding]
    # Its part of `points`: given e and a rounding r ≤ e, the candidate is within e − r of the minimiser.
    check_coordinates: Callable[[Answer, Fraction, Fraction], None] | None = None
    replayer: Replayer | None = None  # if it searches
    serving: Serving | None = None  # for the library, if its entry is a `catalog`
    serve: Callable[[Answer, Claim], Finding] = serve_own_space  # if its entry is a certificate
    alike_kernels: tuple[str, ...] = ()  # those that such an entry serves besides its own
    borrowing: Borrowing | None = None  # if its answers rest on the entries of other methods instead
    # For an answer of its family that rests on no entry, with the bytes of any floor that it rests on.
    serve_alone: Callable[[Answer, bytes | None], Finding] | None = None
    in_coq: bool = False  # whether a row may be marked `formal`
