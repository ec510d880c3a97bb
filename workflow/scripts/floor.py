"""Solve for the floor that a search uses, and check it exactly (Lemma 4)."""

from pathlib import Path

from torusqmc.pipeline.job import run
from torusqmc.propose.floor import choose_floor, wide_floor
from torusqmc.propose.incumbent import Incumbent


def floor(n: int, output: Path, incumbent: Path | None = None) -> None:
    chosen = choose_floor(n, Incumbent.read(incumbent, n)) if incumbent else wide_floor(n)
    chosen.write(output)
    print(f"N = {n}: B ≈ {float(chosen.bound):.9f} at ν = {chosen.nu}, checked exactly")


if __name__ == "__main__":
    run(floor)
