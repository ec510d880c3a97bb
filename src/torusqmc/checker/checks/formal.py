"""The `formal` check: a certificate that is marked has Coq's receipt, and a source that states its claim.

This does not run Coq.
"""

import re
from fractions import Fraction

from ..formats.certificate import Certificate
from ..formats.files import digest, inside, read_once
from ..formats.limits import MAX_SOURCE_BYTES
from ..formats.receipt import Receipt, read_receipt
from ..formats.witness import Witness
from ..refusal import checking, need
from .assumptions import ALLOWED_ASSUMPTIONS

MAX_DISTANCE = Fraction(1, 10**20)

START = """
From Coq Require Import QArith List.
From TorusQMC Require Import Statement.
Import ListNotations.

Definition the_claim : claim := {{|
  size := {size};
  gamma := {gamma};
  lower := {lower};
  upper := {upper};
  distance := {distance};
  denominator := {denominator};
  numerators := [{numerators}]%Z;
  every_gamma := {every_gamma}
|}}.

From TorusQMC Require Checker.

Module Data.
Import Checker.
Definition the_evidence : evidence :=
"""

END = """.
End Data.

Theorem the_theorem : Statement.holds the_claim.
Proof.
  apply (Checker.check_sound the_claim Data.the_evidence).
  vm_cast_no_check (eq_refl Checker.Accepted).
Qed.
"""

# None of these ends a sentence or opens a comment or a string. So data is one term, and no command.
DATA_SIGNS = re.compile(r"\{\||\|\}|:=|%bigZ\b|%Q\b|[][();#-]")
DATA_WORDS = re.compile(
    r"[0-9]+|true|false|map|big_to_nat|BigQ\.of_Q|Witness|Shared_out|unpack|Eight|Stop"
    r"|floor|nu_top|nu_bottom|scale|mean|cosines|weights"
    r"|spread_bound|row_bound|grid_threshold|use_pair_rule|screen_weight|screen_level|best_ranks|rivals"
)


def check_formal(certificate: Certificate) -> Fraction:
    """`formal`: hold a certificate to its receipt and to its source, and return the distance e."""
    name = f"formal/{certificate.path.stem}"
    receipt_path = inside(certificate.root, f"{name}.json")
    with checking("formal", receipt_path):
        need(receipt_path.is_file(), "the row is marked as checked by Coq, but there is no receipt")
        receipt = read_receipt(receipt_path)
        check_receipt(receipt, certificate)

    source_path = inside(certificate.root, f"{name}.v")
    with checking("formal", source_path):
        need(source_path.is_file(), "the row is marked as checked by Coq, but there is no source")
        source = read_once(source_path, MAX_SOURCE_BYTES)
        need(digest(source) == receipt.source, "the source has another SHA-256 than its receipt says")
        check_source(source.decode("ascii"), receipt, certificate.claim.answer.candidate)
    return receipt.distance


def check_receipt(receipt: Receipt, certificate: Certificate) -> None:
    """`formal`, parts 2 to 5: the receipt has this certificate's numbers, a small e and no other axiom."""
    answer = certificate.claim.answer
    need(receipt.certificate == certificate.sha256, "the receipt is of another certificate")
    need(receipt.n == answer.n, "the receipt has another n")
    need(receipt.gamma == answer.space.gamma, "the receipt has another gamma")
    need(receipt.wce2_lower == answer.wce2_lower, "the receipt has another wce2_lower")
    need(receipt.wce2_upper == answer.wce2_upper, "the receipt has another wce2_upper")
    need(receipt.every_gamma == answer.every_gamma, "the receipt has another every_gamma")
    need(0 <= receipt.distance <= MAX_DISTANCE, "the distance is outside [0, 1e-20]")
    for assumption in receipt.assumptions:
        need(assumption in ALLOWED_ASSUMPTIONS, f"the assumption {assumption} is not allowed")


def check_source(source: str, receipt: Receipt, candidate: Witness) -> None:
    """`formal`, part 6: the source is the claim, then data, and then the theorem."""
    text = with_single_spaces(source)
    start = with_single_spaces(start_of_source(receipt, candidate))
    end = with_single_spaces(END)
    need(text.startswith(start), "the source does not start with the certificate's claim")
    rest = text.removeprefix(start)
    need(rest.endswith(end), "the source does not end with the theorem")
    data = rest.removesuffix(end)
    for word in DATA_SIGNS.sub(" ", data).split(" "):
        need(word == "" or DATA_WORDS.fullmatch(word), f"the source has `{word}` where only data may stand")


def start_of_source(receipt: Receipt, candidate: Witness) -> str:
    """Write the claim, and the lines up to the data."""
    return START.format(
        size=receipt.n,
        gamma=coq_rational(receipt.gamma),
        lower=coq_rational(receipt.wce2_lower),
        upper=coq_rational(receipt.wce2_upper),
        distance=coq_rational(receipt.distance),
        denominator=candidate.denominator,
        numerators="; ".join(f"({x}, {y})" for x, y in zip(*candidate.axes, strict=True)),
        every_gamma="true" if receipt.every_gamma else "false",
    )


def coq_rational(value: Fraction) -> str:
    """Write a rational in lowest terms, as Coq does."""
    return f"({value.numerator} # {value.denominator})%Q"


def with_single_spaces(text: str) -> str:
    """Make each run of spaces and line ends one space, and drop those at both ends."""
    return re.sub(r"[ \n]+", " ", text).strip(" ")
