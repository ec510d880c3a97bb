"""Lattices of nearby sizes, with points dropped or added. From N = 100 or so they give the best sets."""

from collections.abc import Iterator

import numpy as np

from torusqmc.heuristics.lattices.tiled import LatticeSearch, TiledLattice
from torusqmc.heuristics.polish.landscape import Design, Landscape

_SIZES = 16  # at least so many are tried, if the work pays for their evaluations
_IMPROVED = 3
_CUTS = 4  # of each improved lattice


def resized_lattices(landscape: Landscape, own: TiledLattice, limit: int) -> list[Design]:
    """Return sets made from the best lattice of this size and from those of other sizes, the best first."""
    run, n, space = landscape.run, landscape.n, landscape.space
    halfway, tried = (run.spent + limit) // 2, []
    work = (halfway - run.spent) // _SIZES
    for size in _nearby_sizes(n):
        if run.spent >= halfway:
            break
        end = run.spent + work // abs(size - n)
        search = LatticeSearch(size, space, run, end)
        search.improve(end)
        tried.append((_resized(landscape, search.best()), search))
    tried.sort(key=lambda pair: pair[0].energy)
    designs = [_resized(landscape, own), *(design for design, _ in tried)]
    for _, search in tried[:_IMPROVED]:
        end = run.spent + (limit - run.spent) // 2
        search.improve(end - _CUTS * landscape.evaluation_work)
        lattice = search.best()
        designs += [_resized(landscape, lattice) for _ in range(_CUTS) if run.spent < limit]
    by_energy = {round(design.energy / (16 * landscape.noise)): design for design in designs}
    return [by_energy[energy] for energy in sorted(by_energy)]


def _nearby_sizes(n: int) -> Iterator[int]:
    for change in range(1, n):
        yield n + change
        if 4 * change <= n:
            yield n - change


def _resized(landscape: Landscape, lattice: TiledLattice) -> Design:
    """Cut or continue a lattice along a heaviest axis, and close the seam. Repeated values may also stay."""
    run, n, space, size = landscape.run, landscape.n, landscape.space, lattice.n
    numerators, heaviest = lattice.numerators(), max(space.weights)
    axis = run.choice([axis for axis, weight in enumerate(space.weights) if weight == heaviest])
    kept = numerators[:, numerators[axis].argsort(kind="stable")[np.arange(n) % size]]
    parted = kept + run.uniform(*kept.shape) / 2
    parted[axis] = np.arange(n)
    run.spend(60_000 + 100 * kept.size)
    latin = landscape.evaluated(parted.argsort(kind="stable").argsort() / n)
    if lattice.is_latin:
        return latin
    if size < n:
        patched = np.hstack([numerators / size, run.uniform(space.dimension, n - size)])
    else:
        patched = run.choice([kept, numerators[:, run.order(size)[:n]]]) / size
    return min(latin, landscape.evaluated(patched), key=lambda design: design.energy)
