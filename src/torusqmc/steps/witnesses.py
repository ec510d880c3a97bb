"""Minimise in the cells of the shortlist, and select the candidate from the results."""

from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.cell import Witness
from torusqmc.files import digest, read_header, read_rows, write_document, write_table
from torusqmc.pipeline.job import Progress
from torusqmc.propose.minimize import Minimum, minimize_cells, witness_denominator
from torusqmc.propose.select import select_candidate


def minimize_shard(shortlist: Path, gamma: mpq, delta: float, index: int, count: int, output: Path) -> None:
    """Write a witness for every `count`-th class of the shortlist, from number `index` on."""
    n = read_header(shortlist, "shortlist")["n"]
    header = {"n": n, "gamma": str(gamma), "denominator": witness_denominator(n, gamma), "delta": delta}
    header |= {"shortlist": digest(shortlist), "index": index, "count": count}
    with shortlist.open("rb") as lines:
        progress = Progress(sum(1 for _ in lines) / count, "cells")

    def rows() -> Iterator[list[object]]:
        classes = islice(read_rows(shortlist, "shortlist"), index, None, count)
        for done, (witness, energy, bound) in enumerate(minimize_cells(classes, gamma, delta)):
            progress(done)
            yield [witness.permutation, witness.x, witness.y, energy, bound]

    print(
        f"N = {n}, gamma = {gamma}: minimised in {write_table(output, 'witnesses', header, rows()):,} cells"
    )


def read_minima(path: Path, gamma: mpq) -> Iterator[Minimum]:
    """Stream a table of witnesses."""
    denominator = read_header(path, "witnesses", gamma=str(gamma))["denominator"]
    for permutation, x, y, energy, bound in read_rows(path, "witnesses"):
        yield Minimum(Witness(tuple(permutation), denominator, x, y), energy, bound)


def write_selection(witnesses: list[Path], gamma: mpq, output: Path) -> None:
    """Write the candidate and its near rivals, refined in multiple precision."""
    minima = chain.from_iterable(read_minima(path, gamma) for path in witnesses)
    candidate, rivals = select_candidate(minima, gamma)
    content = {"n": len(candidate.permutation), "gamma": str(gamma), "candidate": candidate.to_document()}
    write_document(output, "selection", content | {"rivals": [rival.to_document() for rival in rivals]})
    print(f"candidate {candidate.permutation}, with {len(rivals)} near rival(s)")
