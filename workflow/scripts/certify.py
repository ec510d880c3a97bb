"""Enclose the minimum of one case, and write its certificate and its points."""

from pathlib import Path

from torusqmc.methods.parts import Inputs, Part
from torusqmc.pipeline.job import run
from torusqmc.stored.certificate import Certificate


def certify(inputs: Inputs, part: Part, points: Path, output: Path) -> None:
    certificate: Certificate = part(inputs)
    certificate.write(inputs.results, output, points)
    print(f"{inputs.case}: a certificate awaits the checker")


if __name__ == "__main__":
    run(certify)
