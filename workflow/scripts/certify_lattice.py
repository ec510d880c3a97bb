"""At smoothness 2, go from the floor to the lattice's exact optimality (Lemmas 24 and 25)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import reference
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.methods.fibonacci.optimality import prove_lattice
from torusqmc.model.grid import best_lattice
from torusqmc.model.limits import SMOOTH_REACH
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.certificate import lattice_claims, write_certificate


def certify_lattice(n: int, space: Space, floor: Path, output: Path, points: Path) -> None:
    lattice, reach = Witness.grid(best_lattice(n)), mpq(SMOOTH_REACH)
    radius = prove_lattice(SpaceFloor.read(floor, n), lattice.permutation, reach)
    claims = lattice_claims(lattice, space, reach, radius) | {"floor": reference(RESULTS, floor)}
    write_certificate(lattice, space, claims, RESULTS, output, points)
    print(
        f"N = {n}, gamma = {space.gamma_text}: a certificate with ρ ≈ {float(radius):.2g} awaits the checker"
    )


if __name__ == "__main__":
    run(certify_lattice)
