"""Solve for the floor that the case's method asks for, and check it exactly (Lemma 4, 16 or 18)."""

from pathlib import Path

from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs, Part
from torusqmc.methods.shared.budget import Resources, check_bound_budget
from torusqmc.pipeline.job import run
from torusqmc.stored.incumbent import Incumbent


def floor(inputs: Inputs, part: Part, estimate: list[float], budget: list[float], output: Path) -> None:
    check_bound_budget("the floor", inputs.case, Resources(*estimate), Resources(*budget))
    incumbents = [Incumbent.read(path, inputs.case.n) for path in inputs.all(File.INCUMBENT)]
    solved: Floor = part(inputs.case, *incumbents)
    solved.write(output)
    print(f"N = {solved.n}: B ≈ {float(solved.bound):.9g} at ν = {solved.nu}, checked exactly")


if __name__ == "__main__":
    run(floor)
