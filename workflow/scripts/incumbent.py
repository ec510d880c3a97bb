"""Find a good set of N points. Its energy sets the threshold."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.grid import grid_energy
from torusqmc.pipeline.job import run
from torusqmc.propose.anneal import good_classes
from torusqmc.propose.cube_incumbent import write_cube_incumbent
from torusqmc.propose.incumbent import choose_incumbent, incumbent_effort
from torusqmc.space import Space


def incumbent(n: int, space: Space, output: Path) -> None:
    if space.dimension == 3:
        write_cube_incumbent(output, n, space)
        return
    classes = good_classes(n, effort=incumbent_effort(n))
    choose_incumbent(classes, mpq(space.gamma)).write(output)
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f}")


if __name__ == "__main__":
    run(incumbent)
