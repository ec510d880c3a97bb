"""Find a good set of N points. Its energy sets the threshold."""

from pathlib import Path

from torusqmc.methods.parts import Inputs, Part
from torusqmc.model.symmetry import format_cell
from torusqmc.pipeline.job import run
from torusqmc.stored.incumbent import Incumbent


def incumbent(inputs: Inputs, part: Part, output: Path) -> None:
    found: Incumbent = part(inputs.case)
    found.write(output)
    print(f"{inputs.case}: the best class found is {format_cell(found.witness.permutation, inputs.case.n)}")


if __name__ == "__main__":
    run(incumbent)
