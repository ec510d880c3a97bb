"""Choose the candidate, and refine it and its near rivals in multiple precision."""

from itertools import chain
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.select import select_candidate
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import run
from torusqmc.stored.witnesses import Selection, read_minima


def select(inputs: Inputs, output: Path) -> None:
    gamma = mpq(inputs.case.space.gamma)
    minima = chain.from_iterable(read_minima(path, gamma) for path in inputs.all(File.WITNESSES))
    selection = Selection(gamma, *select_candidate(minima, gamma))
    selection.write(output)
    print(f"candidate {selection.candidate.permutation}, with {len(selection.rivals)} near rival(s)")


if __name__ == "__main__":
    run(select)
