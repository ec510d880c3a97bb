"""Solve for the floor under a best-known set, and check it exactly (Lemma 4)."""

from pathlib import Path

from torusqmc.pipeline.job import run
from torusqmc.propose.floor import highest_floor


def lower_bound(n: int, output: Path) -> None:
    floor = highest_floor(n)
    floor.write(output)
    print(f"N = {n}: B ≈ {float(floor.bound):.9f} at ν = {floor.nu}, checked exactly")


if __name__ == "__main__":
    run(lower_bound)
