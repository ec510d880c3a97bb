"""Find the classes from which the best-known sets of N in the plane are chosen."""

from pathlib import Path

from torusqmc.heuristics.classes import good_classes
from torusqmc.heuristics.driver import find_set
from torusqmc.methods.parts import Inputs
from torusqmc.model.grid import grid_energy
from torusqmc.pipeline.job import run
from torusqmc.stored.incumbent import GoodClasses

LARGEST_WITH_MANY_CLASSES = 128  # minimising in a cell costs N³


def anneal(inputs: Inputs, seed: int, effort: float, output: Path) -> None:
    n = inputs.case.n
    classes = good_classes(n, seed=seed, effort=effort, keep=64 if n <= LARGEST_WITH_MANY_CLASSES else 16)
    if n > LARGEST_WITH_MANY_CLASSES:  # there the search on the polished value often does better
        classes.append(find_set(n, inputs.case.space, seed=seed, effort=effort).permutation)
    GoodClasses(n, seed, effort, classes).write(output)
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f} (not proved)")


if __name__ == "__main__":
    run(anneal)
