"""The Coq text of a case.

Data reaches the text only as digits, through `_integer`, or as a value of `Rules`. The claim comes first and
sees only formal/Statement.v, and the evidence is shut in a module. So no evidence can change what is proved.
"""

import operator
from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from torusqmc.formal.claim import Claim
from torusqmc.formal.evidence import Evidence, FloorData, Rules
from torusqmc.model.witness import Witness

THEOREM = "the_theorem"

# The kernel runs the checker when it meets Qed, so the tactic need not run it first.
_PROOF = f"""
Theorem {THEOREM} : Statement.holds the_claim.
Proof.
  apply (Checker.check_sound the_claim Data.the_evidence).
  vm_cast_no_check (eq_refl Checker.Accepted).
Qed.
"""


def theorem_source(claim: Claim, evidence: Evidence) -> str:
    """Return a file that proves the claim."""
    return _definitions(claim, evidence) + _PROOF


def verdict_source(claim: Claim, evidence: Evidence) -> str:
    """Return a file that only prints the checker's verdict."""
    return _definitions(claim, evidence) + "\nEval vm_compute in Checker.check the_claim Data.the_evidence.\n"


def _definitions(claim: Claim, evidence: Evidence) -> str:
    numerators = _list((f"({_integer(x)}, {_integer(y)})" for x, y in claim.numerators), "\n    ")
    return f"""From Coq Require Import QArith List.
From TorusQMC Require Import Statement.
Import ListNotations.

Definition the_claim : claim := {{|
  size := {_integer(claim.n)};
  gamma := {rational(claim.gamma)};
  lower := {rational(claim.lower)};
  upper := {rational(claim.upper)};
  distance := {rational(claim.distance)};
  denominator := {_integer(claim.denominator)};
  numerators := {numerators}%Z;
  every_gamma := {_boolean(claim.every_gamma)}
|}}.

From TorusQMC Require Checker.

Module Data.
Import Checker.
Definition the_evidence : evidence := {{|
  floor := {floor_term(evidence.floor)};
  spread_bound := BigQ.of_Q {rational(evidence.spread_bound)};
  row_bound := BigQ.of_Q {rational(evidence.row_bound)};
  grid_threshold := BigQ.of_Q {rational(evidence.grid_threshold)};
  use_pair_rule := {Rules(evidence.use_pair_rule).value};
  screen_weight := {_integer(evidence.screen_weight)}%bigZ;
  screen_level := {_integer(evidence.screen_level)}%bigZ;
  best_ranks := {_ranks(evidence.best_ranks)};
  rivals := {_lines(map(_witness, evidence.rivals))}
|}}.
End Data.
"""


def floor_term(floor: FloorData) -> str:
    """Return a term of the type `floor_data`."""
    return f"""{{|
    nu_top := {_integer(floor.nu.numerator)}%bigZ;
    nu_bottom := {_integer(floor.nu.denominator)}%bigZ;
    scale := {_integer(floor.scale)}%bigZ;
    mean := {_integer(floor.mean)}%bigZ;
    cosines := {_integers(floor.cosines)};
    weights := map unpack {_lines(map(_packed, floor.weights))}
  |}}"""


def rational(value: mpq) -> str:
    """Return a term of the type `Q`."""
    return f"({_integer(value.numerator)} # {_integer(value.denominator)})%Q"


def _witness(witness: Witness) -> str:
    coordinates = f"{_integers(witness.x)} {_integers(witness.y)}"
    return f"Witness {_ranks(witness.permutation)} {_integer(witness.denominator)}%bigZ {coordinates}"


def _ranks(ranks: Iterable[int]) -> str:
    return f"(map big_to_nat {_integers(ranks)})"  # a literal of the type `nat` is as long as its value


def _integers(values: Iterable[int]) -> str:
    return _list(f"{_integer(value)}%bigZ" for value in values)  # in that scope, [x] would not be a list


def _packed(words: Sequence[int]) -> str:
    """Return a term of the type `packed`. Coq refuses a number outside [0, 2⁶³)."""
    padded = [*map(_integer, words), *["0"] * (-len(words) % 8)]
    eights = [f"(Eight {' '.join(padded[start : start + 8])} " for start in range(0, len(padded), 8)]
    return "".join(eights) + "Stop" + ")" * len(eights)


def _lines(terms: Iterable[str]) -> str:
    return _list(terms, "\n    ")


def _list(terms: Iterable[str], space: str = " ") -> str:
    return "[" + f";{space}".join(terms) + "]"


def _boolean(value: bool) -> str:
    return "true" if value else "false"


def _integer(value: int) -> str:
    number = int(operator.index(value))  # refuses text
    return f"{number:d}" if number >= 0 else f"({number:d})"
