"""The search for a good set in any space. Nothing that it returns is proved."""

from collections.abc import Sequence

from torusqmc.heuristics.arguments import check_seed_and_effort, checked_count
from torusqmc.heuristics.finish import finish
from torusqmc.heuristics.run import Progress, Run
from torusqmc.heuristics.table import HEURISTICS, Heuristic, recipe_for
from torusqmc.model.design import Design
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness


def find_set(
    n: int,
    space: Space,
    *,
    seed: int = 0,
    effort: float = 1,
    given: Design | None = None,
    progress: Progress | None = None,
    heuristics: Sequence[Heuristic] = HEURISTICS,
) -> Witness:
    """Return a good set of 1 ≤ N ≤ 1024 points, never worse than the best lattice that the search met.

    The witness is in its closed cell, and a grid set or a lattice has the denominator N. It depends on the
    arguments alone. Time is at most proportional to `effort`. `progress` gets the share done. The first
    of `heuristics` that serves the space is used. Off the torus the answer is a `Design`, and so it is
    with fewer than N `given` runs, which it starts with.

    >>> find_set(13, Space.of(1, 2, smoothness=2), effort=0.1).generators()
    [1, 5]
    """
    n = checked_count("N", n, MAX_BEST_KNOWN_SIZE)
    check_seed_and_effort(seed, effort)
    kind = recipe_for(space, heuristics, extending=given is not None)
    run = Run(seed, int(effort * kind.unit_budget(n, space)), kind.ranking, progress)
    recipe = kind(n, space, run)
    recipe.given = given
    run.perform(recipe.stages())
    witness = finish(recipe.finalists())
    if progress:
        progress(1.0)
    return witness
