"""Find a good set of N points. Its energy sets the threshold."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.heuristics.classes import good_classes
from torusqmc.methods.cube.incumbent import write_cube_incumbent
from torusqmc.methods.plane.incumbent import choose_incumbent, incumbent_effort
from torusqmc.model.grid import grid_energy
from torusqmc.model.space import Space
from torusqmc.pipeline.job import run


def incumbent(n: int, space: Space, output: Path) -> None:
    if space.dimension == 3:
        write_cube_incumbent(output, n, space)
        return
    classes = good_classes(n, effort=incumbent_effort(n))
    choose_incumbent(classes, mpq(space.gamma)).write(output)
    print(f"N = {n}: the lowest grid energy found is {float(grid_energy(classes[0])):.9f}")


if __name__ == "__main__":
    run(incumbent)
