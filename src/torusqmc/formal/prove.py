"""Have Coq prove one claim."""

import re
from dataclasses import dataclass
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.formal import coq
from torusqmc.formal.claim import Claim
from torusqmc.formal.evidence import Evidence
from torusqmc.formal.source import THEOREM, theorem_source, verdict_source


@dataclass(frozen=True)
class Proof:
    """A claim, the source in which Coq accepted it, and the allowed assumptions that it rests on."""

    claim: Claim
    source: str
    assumptions: list[str]


def prove_claim(development: Path, claim: Claim, evidence: Evidence) -> Proof:
    """Raise unless Coq accepts the claim."""
    source = theorem_source(claim, evidence)
    try:
        return Proof(claim, source, coq.prove(development, source, THEOREM))
    except coq.Mismatch as error:
        # Coq says only that the verdict is not `Accepted`. A second run tells which check failed.
        verdict = coq.run(development, verdict_source(claim, evidence))
        if failed := re.search(r"Refused\s+(?:\w+\.)*(\w+)", verdict):
            raise TorusError(f"Coq refuses the claim: its check `{failed[1].lower()}` fails") from error
        raise
