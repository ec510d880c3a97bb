"""The receipt of a claim that Coq accepted. It names the bytes of the certificate that made the claim."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import (
    Document,
    Reference,
    digest_of,
    fields_of,
    read_bytes,
    read_document,
    reference,
    write_document,
)
from torusqmc.formal.claim import Claim, check_distance
from torusqmc.formal.prove import Proof
from torusqmc.stored.certificate import Certificate


def write_receipt(path: Path, certificate: bytes, proof: Proof | None) -> None:
    """Record a proof, or with None that Coq was not asked for one."""
    content: Document = {"certificate": digest_of(certificate), "accepted": None}
    if proof:
        check_distance(proof.claim)
        content["accepted"] = _numbers(proof.claim)
        content["source"] = digest_of(proof.source.encode())
        content["assumptions"] = proof.assumptions
    write_document(path, "coq-receipt", content)


def read_receipt(results: Path, path: Path, certificate: Path) -> tuple[Claim | None, list[Reference]]:
    """Return the claim that Coq accepted for the certificate as it is now, and the files that show it.

    The claim is None if Coq was not asked.
    """
    data = read_bytes(certificate)
    receipt = read_document(path, "coq-receipt", certificate=digest_of(data))
    with fields_of(path):
        if receipt["accepted"] is None:
            return None, []
        claim = Claim.of(Certificate.parse(data, certificate), mpq(receipt["accepted"]["distance"]))
        source = path.with_suffix(".v").relative_to(results).as_posix()
        files = [reference(results, path), Reference(path=source, sha256=receipt["source"])]
    if receipt["accepted"] != _numbers(claim):
        raise TorusError(f"{path} names another claim than {certificate}: delete it and run again")
    check_distance(claim)
    return claim, files


def _numbers(claim: Claim) -> Document:
    return {
        "n": claim.n,
        "gamma": str(claim.gamma),
        "wce2_lower": str(claim.lower),
        "wce2_upper": str(claim.upper),
        "distance": str(claim.distance),
        "every_gamma": claim.every_gamma,
    }
