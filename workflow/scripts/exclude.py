"""Algorithm 2: bound the cells of one table of witnesses against the candidate (Lemma 9, 12 or 20)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.verdict import exclude_cells
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.exclusions import write_exclusion
from torusqmc.stored.witnesses import Selection, read_minima


def exclude(inputs: Inputs, output: Path) -> None:
    witnesses, selection = inputs.one(File.WITNESSES), inputs.one(File.SELECTION)
    gamma = mpq(inputs.case.space.gamma)
    candidate = Selection.read(selection, inputs.case.n, gamma).candidate
    cells = (minimum.witness for minimum in read_minima(witnesses, gamma))
    outcome = exclude_cells(cells, gamma, evaluate(candidate, gamma).energy)
    write_exclusion(output, outcome, witnesses, selection)
    print(f"{outcome.cells - len(outcome.left):,} of {outcome.cells:,} cells are excluded")
    print(f"{outcome.cells - outcome.multipliers_not_positive:,} have multipliers that are all positive")


if __name__ == "__main__":
    run(exclude)
