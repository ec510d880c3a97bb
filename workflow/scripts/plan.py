"""Fix the threshold (Lemmas 5 and 11, or 21), estimate the search, and deal it out to shards."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.floor import Floor
from torusqmc.exact.space_floor import SpaceFloor
from torusqmc.files import reference, write_document
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.propose.cube_incumbent import read_cube_incumbent
from torusqmc.propose.incumbent import Incumbent
from torusqmc.search.cube_plan import exhaustive_cube, plan_cube, pruned_cube
from torusqmc.search.plan import exhaustive_tree, plan_search, pruned_tree
from torusqmc.space import Space


def plan(
    n: int,
    space: Space,
    shards: int,
    budget: float,
    output: Path,
    floor: Path | None = None,
    incumbent: Path | None = None,
) -> None:
    if not (floor and incumbent):
        tree = exhaustive_tree(n) if space.is_plane else exhaustive_cube(n, mpq(space.gamma))
    elif space.is_plane:
        tree = pruned_tree(Floor.read(floor, n), reference(RESULTS, floor), Incumbent.read(incumbent, n))
    else:
        best = read_cube_incumbent(incumbent, n, space)
        tree = pruned_cube(SpaceFloor.read(floor, n), reference(RESULTS, floor), best, mpq(space.gamma))
    planned = (
        plan_search(tree, shards, budget, RESULTS) if space.is_plane else plan_cube(tree, shards, budget)
    )
    write_document(output, "plan", planned)
    nodes, seconds = planned["estimated_nodes"], 3600 * planned["estimated_core_hours"]
    print(f"N = {n}: about {nodes:.2g} nodes and {seconds:.2g} core-seconds, in {shards} shard(s)")


if __name__ == "__main__":
    run(plan)
