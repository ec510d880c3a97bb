"""Find a good set of N points. Its energy sets the threshold."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.grid import grid_energy
from torusqmc.pipeline.job import run
from torusqmc.propose.anneal import good_classes
from torusqmc.propose.incumbent import choose_incumbent, incumbent_effort


def incumbent(n: int, reach: mpq, output: Path) -> None:
    classes = good_classes(n, effort=incumbent_effort(n))
    choose_incumbent(classes, reach).write(output)
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f}")


if __name__ == "__main__":
    run(incumbent)
