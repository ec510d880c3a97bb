"""Have Coq prove what one certificate claims. Keep the source that it accepted, and a receipt."""

import os
from pathlib import Path

from torusqmc.files import read_bytes, write_text
from torusqmc.formal.claim import Claim
from torusqmc.formal.prove import prove_claim
from torusqmc.formal.receipt import write_receipt
from torusqmc.formal.translate import translate
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.certificate import Certificate


def verify_in_coq(inputs: Inputs, development: Path, source: Path, output: Path) -> None:
    data = read_bytes(inputs.one(File.CERTIFICATE))
    certificate = Certificate.parse(data, inputs.one(File.CERTIFICATE))
    if certificate.status != "proved":  # `undecided` is not known until the certificate is written
        write_text(source, "(* The certificate claims no single optimum, so Coq was not asked. *)\n")
        write_receipt(output, data, None)
        return
    evidence, distance = translate(certificate, inputs.results)
    proof = prove_claim(development, Claim.of(certificate, distance), evidence)
    write_text(source, proof.source)
    write_receipt(output, data, proof)
    print(f"The theorem assumes only: {' '.join(proof.assumptions)}")
    print(f"Coq accepted it in {os.times().children_user + os.times().children_system:.1f} core-seconds.")


if __name__ == "__main__":
    run(verify_in_coq)
