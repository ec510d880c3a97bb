"""Write the best set that the heuristic finds, with a certificate of its error and of any floor under it."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import read_document, reference
from torusqmc.floors.floor import Floor
from torusqmc.floors.gap import least_energy
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.heuristics.classes import best_among
from torusqmc.heuristics.driver import find_set
from torusqmc.model.space import Space
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.best_known import best_known_claims, best_known_in_space
from torusqmc.stored.certificate import write_certificate


def best_known(
    n: int,
    space: Space,
    seed: int,
    effort: float,
    output: Path,
    points: Path,
    floor: Path | None = None,
    classes: Path | None = None,
) -> None:
    if classes:  # in the plane, one search serves every γ ≤ 6
        best = best_among(read_document(classes, "good-classes", n=n)["classes"], mpq(space.gamma))
    else:
        best = find_set(n, space, seed=seed, effort=effort)
    if floor and space.is_plane:
        gamma = mpq(space.gamma)
        claims = best_known_claims(best, gamma, least_energy([Floor.read(floor, n)], 1 / gamma))
    else:
        claims = best_known_in_space(best, space, SpaceFloor.read(floor, n) if floor else None)
    write_certificate(
        best, space, claims | {"floor": floor and reference(RESULTS, floor)}, RESULTS, output, points
    )
    print(f"N = {n}, gamma = {space.gamma_text}{space.setting}: best known, not proved")


if __name__ == "__main__":
    run(best_known)
