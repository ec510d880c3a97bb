"""Find the classes from which the best-known sets of N are chosen."""

from pathlib import Path

from torusqmc.files import write_document
from torusqmc.heuristics.classes import good_classes
from torusqmc.heuristics.driver import find_set
from torusqmc.model.grid import grid_energy
from torusqmc.model.space import Space
from torusqmc.pipeline.job import run

LARGEST_WITH_MANY_CLASSES = 128  # minimising in a cell costs N³


def anneal(n: int, seed: int, effort: float, output: Path) -> None:
    classes = good_classes(n, seed=seed, effort=effort, keep=64 if n <= LARGEST_WITH_MANY_CLASSES else 16)
    if n > LARGEST_WITH_MANY_CLASSES:  # there the search on the polished value often does better
        classes.append(find_set(n, Space.of(6), seed=seed, effort=effort).permutation)
    write_document(output, "good-classes", {"n": n, "seed": seed, "effort": effort, "classes": classes})
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f} (not proved)")


if __name__ == "__main__":
    run(anneal)
