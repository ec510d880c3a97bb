"""Solve for the floor under the best-known sets of a space, and check it exactly (Lemmas 16 and 19)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.floors.propose.splitting import quick_floor
from torusqmc.floors.solve import LEAST_USEFUL_NU, gap_floor
from torusqmc.model.space import Space
from torusqmc.pipeline.job import run


def lower_bound(n: int, space: Space, output: Path) -> None:
    floor = (
        quick_floor(n, max(1 / mpq(space.gamma), LEAST_USEFUL_NU)) if space.is_plane else gap_floor(n, space)
    )
    floor.write(output)
    print(f"N = {n}: B ≈ {float(floor.bound):.9g} at ν = {floor.nu}, checked exactly")


if __name__ == "__main__":
    run(lower_bound)
