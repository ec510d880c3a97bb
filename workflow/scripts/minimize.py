"""Algorithm 1: find a witness for every `count`-th class of the shortlist, from number `index` on."""

from itertools import islice
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import minimize_cells
from torusqmc.files import digest, read_header, read_rows
from torusqmc.pipeline.job import Progress, run
from torusqmc.stored.shards import dimension_key
from torusqmc.stored.witnesses import write_minima


def minimize(shortlist: Path, gamma: mpq, delta: float, index: int, count: int, output: Path) -> None:
    listed = read_header(shortlist, "shortlist")
    n, dimension = listed["n"], dimension_key(listed)
    with shortlist.open("rb") as lines:
        progress = Progress(sum(1 for _ in lines) / count, "cells")
    classes = islice(read_rows(shortlist, "shortlist"), index, None, count)
    minima = minimize_cells(progress.counting(classes), gamma, delta, **dimension)
    origin = dimension | {"delta": delta, "shortlist": digest(shortlist), "index": index, "count": count}
    cells = write_minima(output, n, gamma, origin, minima)
    print(f"N = {n}, gamma = {gamma}: minimised in {cells:,} cells")


if __name__ == "__main__":
    run(minimize)
