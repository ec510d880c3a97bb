"""Choose the candidate, and refine it and its near rivals in multiple precision."""

from itertools import chain
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.select import select_candidate
from torusqmc.files import write_document
from torusqmc.pipeline.job import run
from torusqmc.stored.witnesses import read_minima


def select(witnesses: list[Path], gamma: mpq, output: Path) -> None:
    minima = chain.from_iterable(read_minima(path, gamma) for path in witnesses)
    candidate, rivals = select_candidate(minima, gamma)
    selection = {
        "n": candidate.n,
        "gamma": str(gamma),
        "candidate": candidate.to_document(),
        "rivals": [rival.to_document() for rival in rivals],
    }
    write_document(output, "selection", selection)
    print(f"candidate {candidate.permutation}, with {len(rivals)} near rival(s)")


if __name__ == "__main__":
    run(select)
