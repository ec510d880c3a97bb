"""The steps that run the heuristic: for the incumbent of a proof, and for a best-known size."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.grid import grid_energy
from torusqmc.files import write_document
from torusqmc.propose.anneal import good_classes
from torusqmc.propose.minimize import minimize_cells
from torusqmc.propose.select import select_candidate
from torusqmc.steps.incumbent import Incumbent
from torusqmc.symmetry import is_fibonacci

_SMALL_EFFORT = 0.01
_LARGEST_WITH_MANY_CLASSES = 128  # minimising in a cell costs N³


def find_incumbent(n: int, output: Path) -> None:
    """Write the incumbent of N."""
    # The effort grows with the tree that a better incumbent would shrink.
    effort = _SMALL_EFFORT if is_fibonacci(n) else min(0.5, _SMALL_EFFORT * 1.3 ** max(0, n - 20))
    classes = good_classes(n, effort=effort)
    witness, _ = select_candidate(minimize_cells(classes, mpq(6)), mpq(6))
    Incumbent(witness, classes[0]).write(output)
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f}")


def find_good_classes(n: int, seed: int, effort: float, output: Path) -> None:
    """Write the classes from which the best-known sets of N are chosen."""
    classes = good_classes(n, seed=seed, effort=effort, keep=64 if n <= _LARGEST_WITH_MANY_CLASSES else 16)
    write_document(output, "good-classes", {"n": n, "seed": seed, "effort": effort, "classes": classes})
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f} (not proved)")
