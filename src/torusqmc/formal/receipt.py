"""The receipt of a claim that Coq accepted. It names the bytes of the certificate that made the claim."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import Document, digest_of, parse_document, read_bytes, read_document, write_document
from torusqmc.formal.claim import Claim
from torusqmc.formal.prove import Proof


def write_receipt(path: Path, certificate: bytes, proof: Proof | None) -> None:
    """Record a proof, or with None that Coq was not asked for one."""
    content: Document = {"certificate": digest_of(certificate), "accepted": None}
    if proof:
        content["accepted"] = _numbers(proof.claim)
        content["source"] = digest_of(proof.source.encode())
        content["assumptions"] = proof.assumptions
    write_document(path, "coq-receipt", content)


def read_receipt(path: Path, certificate: Path) -> Claim | None:
    """Return the claim that Coq accepted for the certificate as it is now, or None if it was not asked."""
    data = read_bytes(certificate)
    stored = parse_document(data, certificate, "certificate")
    receipt = read_document(path, "coq-receipt", certificate=digest_of(data))
    try:
        if receipt["accepted"] is None:
            return None
        claim = Claim.of(stored, mpq(receipt["accepted"]["distance"]))
    except (KeyError, TypeError, ValueError, ZeroDivisionError) as error:
        raise TorusError(f"{path} is damaged: delete it and run again") from error
    if receipt["accepted"] != _numbers(claim):
        raise TorusError(f"{path} names another claim than {certificate}: delete it and run again")
    return claim


def _numbers(claim: Claim) -> Document:
    return {
        "n": claim.n,
        "gamma": str(claim.gamma),
        "wce2_lower": str(claim.lower),
        "wce2_upper": str(claim.upper),
        "distance": str(claim.distance),
        "every_gamma": claim.every_gamma,
    }
