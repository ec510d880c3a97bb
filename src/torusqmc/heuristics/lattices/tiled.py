"""The best lattice among the rank-1 lattices and the tilings of the torus by smaller ones.

A set repeated c times along an axis has the error of one copy in the space where that weight is γ/c^2r.
This covers product grids and copy rules, which win at a large γ.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd, prod

import numpy as np
from gmpy2 import mpq

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.heuristics.arrays import Ints
from torusqmc.heuristics.lattices.copies import side_by_side
from torusqmc.heuristics.lattices.rank_one import RankOneSearch, exact_work
from torusqmc.heuristics.lattices.rank_one_compiled import TIE
from torusqmc.heuristics.run import Run
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

_IMPROVED_TILINGS = 4


@dataclass(frozen=True)
class TiledLattice:
    """The best lattice of the search `tile`, repeated `copies[l]` times along axis l."""

    tile: RankOneSearch
    copies: tuple[int, ...]

    @property
    def n(self) -> int:
        return self.tile.n * prod(self.copies)

    @property
    def is_latin(self) -> bool:
        """Whether no coordinate repeats."""
        return prod(self.copies) == 1 and gcd(prod(self.tile.generators), self.tile.n) == 1

    def numerators(self) -> Ints:
        """Return N times the coordinates, a row for each axis."""
        size = self.tile.n
        points = side_by_side(np.outer(self.tile.generators, np.arange(size)) % size, self.copies, size)
        return points * (prod(self.copies) // np.array(self.copies))[:, None]

    def witness(self) -> Witness:
        n, (first, *others) = self.n, self.tile.generators
        if not self.is_latin:
            return Witness.at(self.numerators().T.tolist(), n)
        inverse, steps = pow(first, -1, n), np.arange(n, dtype=np.int32)
        products = np.array([g * inverse % n for g in others], dtype=np.int32)[:, None] * steps
        # This is most of a quick search. NumPy divides faster than it takes a remainder, and the axes can
        # share N of Python's integers.
        ranks = steps.astype(object).take(products - products // n * n)
        return Witness.grid(tuple(ranks.ravel().tolist()), len(self.copies))

    def exact_square(self) -> Fraction:
        return Lattice(self.tile.n, tuple(self.tile.generators)).exact_squared_error(self.tile.space)

    def square_bounds(self) -> tuple[mpq, mpq]:
        """Enclose wce², in rationals since it may be past the range of a float."""
        space = self.tile.space
        excess = mpq(self.tile.excess) * (1 + _spacing_error(1, space))
        spacing = _spacing_error(self.tile.n, space)
        return spacing + excess * mpq(1 - TIE), spacing + excess * mpq(1 + TIE)


class LatticeSearch:
    """A search for each tiling that may win. The first has one copy, and so holds the rank-1 lattices."""

    def __init__(self, n: int, space: Space, run: Run, limit: int) -> None:
        self._run = run
        self.rank_one = TiledLattice(RankOneSearch(n, space, run, limit), (1,) * space.dimension)
        self._tilings = [self.rank_one]
        self._untried = self._promising_tilings(n, space)

    def improve(self, limit: int) -> None:
        """Try further tilings, and then share the work up to `limit` among the leading ones."""
        run = self._run
        if run.spent >= limit:
            return
        halfway = (run.spent + limit) // 2
        while run.spent < halfway and (tiling := next(self._untried, None)):
            self._tilings.append(tiling)
        if len(self._tilings) > 1:
            self._tilings.sort(key=TiledLattice.square_bounds)
            for tiling in self._tilings[_IMPROVED_TILINGS - 1 :: -1]:
                tiling.tile.improve(run.spent + (limit - run.spent) // (3 * _IMPROVED_TILINGS))
        for tiling in sorted(self._tilings[:_IMPROVED_TILINGS], key=TiledLattice.square_bounds):
            tiling.tile.improve(limit)

    def best(self) -> TiledLattice:
        """Return the tiling of least exact error. A tie goes to the fewest copies."""
        if len(self._tilings) == 1:
            return self.rank_one
        bounds = [tiling.square_bounds() for tiling in self._tilings]
        ceiling = min(high for _, high in bounds)
        rivals = [tiling for tiling, (low, _) in zip(self._tilings, bounds, strict=True) if low <= ceiling]
        if len(rivals) == 1:
            return rivals[0]
        self._run.spend(sum(exact_work(rival.tile.n, rival.tile.space) for rival in rivals))
        return min(rivals, key=lambda rival: (rival.exact_square(), prod(rival.copies)))

    def _promising_tilings(self, n: int, space: Space) -> Iterator[TiledLattice]:
        """Yield the tilings whose repeated coordinates alone do not make them lose, the finest first."""
        dimension, power = space.dimension, 2 * space.smoothness
        heaviest = sorted(range(dimension), key=space.weights.__getitem__, reverse=True)
        _, ceiling = self.rank_one.square_bounds()
        for size in (size for size in range(1, n) if n % size == 0):
            for factors in _factorings(n // size, dimension, n):
                count_on = dict(zip(heaviest, factors, strict=False))
                copies = tuple(count_on.get(axis, 1) for axis in range(dimension))
                weights = (weight / count**power for weight, count in zip(space.weights, copies, strict=True))
                tile_space = replace(space, weights=tuple(weights))
                self._run.spend(5000 * (dimension + 2))
                if _spacing_error(size, tile_space) < ceiling:
                    tiling = TiledLattice(
                        RankOneSearch(size, tile_space, self._run, self._run.budget), copies
                    )
                    ceiling = min(ceiling, tiling.square_bounds()[1])
                    self._run.spend(30_000 * dimension)
                    yield tiling


def _spacing_error(n: int, space: Space) -> mpq:
    """Return wce² of the product grid with N values on each axis, which holds every lattice of N points."""
    scale = PEAK_DIVISOR[space.smoothness] * n ** (2 * space.smoothness)
    return prod(1 + mpq(weight.numerator, weight.denominator * scale) for weight in space.weights) - 1


def _factorings(number: int, most: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield the ways to write a number as a product of at most `most` falling factors."""
    if number == 1:
        yield ()
    elif most:
        for factor in range(2, min(number, largest) + 1):
            if number % factor == 0:
                yield from ((factor, *rest) for rest in _factorings(number // factor, most - 1, factor))
