"""In three dimensions, fix the threshold (Lemma 21), estimate the search, and deal it out to shards."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import reference, write_document
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.methods.cube.incumbent import read_cube_incumbent
from torusqmc.methods.cube.plan import divide_cube, exhaustive_cube, pruned_cube
from torusqmc.methods.plane.plan import plan_in_words
from torusqmc.model.space import Space
from torusqmc.pipeline.job import RESULTS, run


def plan_cube(
    n: int,
    space: Space,
    shards: int,
    budget: float,
    output: Path,
    floor: Path | None = None,
    incumbent: Path | None = None,
) -> None:
    if floor and incumbent:
        best = read_cube_incumbent(incumbent, n, space)
        tree = pruned_cube(SpaceFloor.read(floor, n), reference(RESULTS, floor), best, mpq(space.gamma))
    else:
        tree = exhaustive_cube(n, mpq(space.gamma))
    planned = divide_cube(tree, shards, budget)
    write_document(output, "plan", planned)
    print(plan_in_words(planned))


if __name__ == "__main__":
    run(plan_cube)
