"""Algorithm 1: find a witness for every `count`-th class of the shortlist, from number `index` on."""

from itertools import islice
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import minimize_cells
from torusqmc.files import digest
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.pipeline.job import Progress, run
from torusqmc.stored.shards import Shortlist
from torusqmc.stored.witnesses import write_minima


def minimize(inputs: Inputs, delta: float, index: int, count: int, output: Path) -> None:
    shortlist, gamma = Shortlist.read(inputs.one(File.SHORTLIST)), mpq(inputs.case.space.gamma)
    with shortlist.path.open("rb") as lines:
        progress = Progress(sum(1 for _ in lines) / count, "cells")
    classes = progress.counting(islice(shortlist.classes(), index, None, count))
    minima = minimize_cells(classes, gamma, delta, shortlist.dimension)
    origin = {"delta": delta, "shortlist": digest(shortlist.path), "index": index, "count": count}
    cells = write_minima(output, shortlist.n, gamma, shortlist.dimension, minima, origin)
    print(f"{inputs.case}: minimised in {cells:,} cells")


if __name__ == "__main__":
    run(minimize)
