"""Solve for the floor that a proof uses, and check it exactly (Lemma 4 or 19)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.floors.solve import cube_floor, lattice_floor
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.methods.plane.floor import choose_floor, wide_floor
from torusqmc.methods.plane.incumbent import Incumbent
from torusqmc.model.space import Space
from torusqmc.pipeline.job import run


def floor(n: int, space: Space, output: Path, incumbent: Path | None = None) -> None:
    chosen: Floor | SpaceFloor
    if space.is_plane:
        chosen = choose_floor(n, Incumbent.read(incumbent, n)) if incumbent else wide_floor(n)
    else:
        chosen = cube_floor(n, mpq(space.gamma)) if space.dimension == 3 else lattice_floor(n)
    chosen.write(output)
    print(f"N = {n}: B ≈ {float(chosen.bound):.9g} at ν = {chosen.nu}, checked exactly")


if __name__ == "__main__":
    run(floor)
