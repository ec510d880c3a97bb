"""Write the best set that the heuristic finds, with a certificate of its error and of the floor under it."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.floor import Floor
from torusqmc.exact.gap import least_energy
from torusqmc.files import read_document, reference
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.propose.best_known import best_among
from torusqmc.propose.search import search_set
from torusqmc.stored.certificate import best_known_claims, write_certificate


def best_known(
    n: int,
    gamma: mpq,
    seed: int,
    effort: float,
    floor: Path,
    output: Path,
    points: Path,
    classes: Path | None = None,
) -> None:
    if classes:  # one search serves every γ ≤ 6
        best = best_among(read_document(classes, "good-classes", n=n)["classes"], gamma)
    else:
        best = search_set(n, gamma, seed=seed, effort=effort)
    least = least_energy([Floor.read(floor, n)], 1 / gamma)
    claims = best_known_claims(best, gamma, least) | {"floor": reference(RESULTS, floor)}
    write_certificate(best, gamma, claims, RESULTS, output, points)
    print(f"N = {n}, gamma = {gamma}: best known, not proved")


if __name__ == "__main__":
    run(best_known)
