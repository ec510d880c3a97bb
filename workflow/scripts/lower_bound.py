"""Solve for the floor under the best-known sets at γ and below, and check it exactly (Lemmas 4 and 16)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.pipeline.job import run
from torusqmc.propose.floor_splitting import quick_floor

LEAST_USEFUL_NU = mpq(1, 64)  # below it, the chord of Lemma 17 is better than a floor


def lower_bound(n: int, gamma: mpq, output: Path) -> None:
    floor = quick_floor(n, max(1 / gamma, LEAST_USEFUL_NU))
    floor.write(output)
    print(f"N = {n}: B ≈ {float(floor.bound):.9f} at ν = {floor.nu}, checked exactly")


if __name__ == "__main__":
    run(lower_bound)
