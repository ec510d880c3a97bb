"""Fix the threshold (Lemmas 5 and 11), estimate the tree, and deal its prefixes out to shards."""

from pathlib import Path

from torusqmc.files import reference, write_document
from torusqmc.floors.floor import Floor
from torusqmc.methods.plane.incumbent import Incumbent
from torusqmc.methods.plane.plan import exhaustive_tree, plan_in_words, plan_search, pruned_tree
from torusqmc.pipeline.job import RESULTS, run


def plan(
    n: int, shards: int, budget: float, output: Path, floor: Path | None = None, incumbent: Path | None = None
) -> None:
    if floor and incumbent:
        tree = pruned_tree(Floor.read(floor, n), reference(RESULTS, floor), Incumbent.read(incumbent, n))
    else:
        tree = exhaustive_tree(n)
    planned = plan_search(tree, shards, budget, RESULTS)
    write_document(output, "plan", planned)
    print(plan_in_words(planned))


if __name__ == "__main__":
    run(plan)
