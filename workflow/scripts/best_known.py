"""Write the best set among the heuristic's classes, with a certificate of its error and of the floor."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.floor import Floor
from torusqmc.files import read_document, reference
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.propose.select import best_set
from torusqmc.stored.certificate import best_known_claims, write_certificate


def best_known(classes: Path, gamma: mpq, output: Path, points: Path, floor: Path | None = None) -> None:
    found = read_document(classes, "good-classes")
    best = best_set(found["classes"], gamma)
    claims = best_known_claims(best, gamma, Floor.read(floor, found["n"]) if floor else None)
    claims["floor"] = reference(RESULTS, floor) if floor else None
    write_certificate(best, gamma, claims, RESULTS, output, points)
    print(f"N = {found['n']}, gamma = {gamma}: best known, not proved")


if __name__ == "__main__":
    run(best_known)
