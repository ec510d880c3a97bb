"""Write the best set that the heuristic finds, with a certificate of its error and of any floor under it."""

from pathlib import Path

from torusqmc.methods.parts import Inputs, Part
from torusqmc.pipeline.job import run
from torusqmc.stored.certificate import Certificate


def best_known(inputs: Inputs, part: Part, seed: int, effort: float, points: Path, output: Path) -> None:
    certificate: Certificate = part(inputs, seed, effort)
    certificate.write(inputs.results, output, points)
    print(f"{inputs.case}: best known, not proved")


if __name__ == "__main__":
    run(best_known)
