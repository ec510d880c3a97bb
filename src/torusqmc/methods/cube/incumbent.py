"""The incumbent of a search in three dimensions. A poor one only costs time."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import read_document, write_document
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def write_cube_incumbent(path: Path, n: int, space: Space) -> None:
    """Find a good cell afresh, and write the best set in it."""
    from torusqmc.cells.select import best_set
    from torusqmc.heuristics.driver import find_set

    best = best_set([find_set(n, space).permutation], mpq(space.gamma), space.dimension)
    write_document(path, "cube-incumbent", {"n": n, "gamma": space.gamma_text, "witness": best.to_document()})


def read_cube_incumbent(path: Path, n: int, space: Space) -> Witness:
    """Read that set."""
    return Witness.from_document(
        read_document(path, "cube-incumbent", n=n, gamma=space.gamma_text)["witness"]
    )
