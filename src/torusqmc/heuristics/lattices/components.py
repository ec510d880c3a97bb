"""The fast component-by-component search: a good rank-1 lattice of any N ≤ 2²⁰, in d·N log N.

Each axis in turn, the heaviest first, takes the generator that adds the least to wce². With p the product of
the earlier axes' kernels, that is the z of least *score*, the mean of p(k)·k_r(k·z/N).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from itertools import count
from math import ceil, log2, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.fixed_point import LIMB_BITS, Limbs, kernel_factor, multiply
from torusqmc.discrepancy.lattice import CHUNK, Lattice, multiples
from torusqmc.discrepancy.products import peak_shares
from torusqmc.heuristics.arguments import checked_count
from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.lattices.residues import Residues, Spectra, add_periodically
from torusqmc.heuristics.run import Progress
from torusqmc.model.kernel import scaled_kernel
from torusqmc.model.limits import MAX_LATTICE_SIZE
from torusqmc.model.space import Space

FIRST_EMBEDDED_SIZE = 2**7
_RIVALRY = 16  # the axes for which all starts are followed
_MOST_STARTS = 32
_ROUNDING = 2.0**-47  # times rms(p)/√N, this is well above the rounding of a score in floats
_RESOLVED = 200  # times that, a score is known well enough to choose by
_TIE = 1e-7
_TINY = 1e-300
_DIGIT_BITS = LIMB_BITS // 2


@np.errstate(under="ignore")
def search_lattice(
    n: int,
    space: Space,
    *,
    starts: int = 2,
    embedded: bool = False,
    around: Lattice | None = None,
    progress: Progress | None = None,
) -> Lattice:
    """Return a good lattice. Its generators are coprime to N and at most N/2, and the first is 1.

    The best few `starts` for the second axis are each followed for some axes. If `embedded`, N is a power
    of two, and the generators are chosen for N/2, N/4, … points too. `around` is a smaller such lattice
    that the result must hold: each generator is then its own or the negative, modulo its size.

    >>> search_lattice(987, Space.of(1)).generators
    (1, 377)
    """
    grid = _Grid(n, space, embedded=embedded, around=around)
    vector = _Vector.first(grid)
    if space.dimension == 1:
        return vector.lattice()
    seconds = vector.leaders()[:1] if around or space.dimension == 2 else vector.starts(starts)
    contested = min(_RIVALRY, space.dimension)
    steps, done = len(seconds) * (contested - 2) + space.dimension - contested, count(1)

    def extended(vector: _Vector, dimension: int) -> _Vector:
        while len(vector.generators) < dimension:
            vector = vector.with_generator(vector.leaders()[0])
            if progress:
                progress(next(done) / steps)
        return vector

    rivals = (extended(vector.with_generator(second), contested) for second in seconds)
    best = reduce(lambda best, rival: rival if rival.beats(best) else best, rivals)
    return extended(best, space.dimension).lattice()


def affordable_starts(n: int, dimension: int, seconds: float) -> int:
    """Return how many starts take about so long, by a count of their work and not by the clock."""
    return max(1, min(_MOST_STARTS, int(seconds / (min(dimension, _RIVALRY) * (n + 12_000) * 40e-9))))


def leading_generators(n: int) -> list[int]:
    """Return the generators of the plane's lattices that floats cannot tell from the best, in order."""
    return _Vector.first(_Grid(n, Space.of(1))).leaders()


class _Scores(NamedTuple):
    """The scores at one size: `least` + `excess`, apart since the first can be far the larger."""

    least: float
    excess: Floats
    doubt: float  # how far rounding may have moved an excess

    @classmethod
    def of(cls, sums: Floats, size: int, *, common: float, doubt: float) -> "_Scores":
        lowest = sums.min()
        return cls(max((lowest + common) / size, doubt, _TINY), (sums - lowest) / size, doubt)


class _Grid:
    """What all vectors of one search share."""

    def __init__(
        self, n: int, space: Space, *, embedded: bool = False, around: Lattice | None = None
    ) -> None:
        self.n, self.smoothness = checked_count("N", n, MAX_LATTICE_SIZE), space.smoothness
        self.axes = sorted(range(space.dimension), key=space.weights.__getitem__, reverse=True)
        self.weights = [space.weights[axis] for axis in self.axes]
        self.residues, self._around = Residues(self.n), around
        moduli = [block.modulus for block in self.residues.blocks]
        self.sizes = [m for m in moduli if m == n or (embedded and m >= FIRST_EMBEDDED_SIZE)]
        self.shares = [peak_shares(weight, self.smoothness) for weight in self.weights]
        self.spectra = self.residues.fixed_spectra(self.kernel(1))
        self.limbs = max(2, ceil((2 * self.smoothness * log2(n) + 4) / LIMB_BITS))

    def candidates(self, place: int, unused: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Return which units may serve the axis at this place in the order."""
        if self._around is None:
            # A generator that comes twice gives two equal coordinates, so none does until all have come.
            return unused | ~unused.any()
        size, generators = self._around.n, self._around.generators
        own = generators[self.axes[place]] * pow(generators[self.axes[0]], -1, size)
        return np.isin(self.residues.units % size, [own % size, -own % size])

    def kernel(self, generator: int) -> Floats:
        """Return k_r(k·z/N)/k_r(0) at each residue k."""
        distances = multiples(self.residues.values, generator, self.n) / self.n
        return np.asarray(scaled_kernel(distances, 1, self.smoothness))

    @cached_property
    def digit_spectra(self) -> list[Spectra]:
        """The spectra of the kernel's digits. Under so large a weight, the factor is the kernel."""
        weight = Fraction(2 ** (LIMB_BITS * (self.limbs + 1)))
        kernel = kernel_factor(self.residues.values, self.n, weight, self.smoothness, self.limbs)
        return [self.residues.fixed_spectra(digit) for digit in _digits(kernel)]


@dataclass
class _Vector:
    """The generators so far, and the product of their kernels over its peak: `constant` + `varying`."""

    grid: _Grid
    generators: tuple[int, ...]
    constant: float
    varying: Floats
    errors: Floats  # wce² over that peak, at each size
    unused: NDArray[np.bool_]
    precise: tuple[int, Limbs] | None  # the whole product of the first few axes, once floats have failed

    @classmethod
    def first(cls, grid: _Grid) -> "_Vector":
        """Return the vector of the heaviest axis alone."""
        one, share = grid.shares[0]
        errors = share / np.array(grid.sizes, dtype=np.float64) ** (2 * grid.smoothness)
        return cls(grid, (1,), one, share * grid.kernel(1), errors, grid.residues.units != 1, None)

    def with_generator(self, generator: int) -> "_Vector":
        grid = self.grid
        one, share = grid.shares[len(self.generators)]
        is_it = grid.residues.units == generator
        place = np.unravel_index(is_it.argmax(), grid.residues.blocks[-1].shape)
        scores = np.array(
            [least + excess[tuple(np.mod(place, excess.shape))] for least, excess, _ in self.scores]
        )
        term = share * grid.kernel(generator)
        return _Vector(
            grid,
            (*self.generators, generator),
            self.constant * one,
            self.varying * (term + one) + self.constant * term,
            self.errors * one + share * scores,
            (self.unused | ~self.unused.any()) & ~is_it,
            self.precise,
        )

    def leaders(self) -> list[int]:
        """Return the generators that are best for the next axis, as far as rounding tells, in order."""
        losses, doubt = self._losses()
        return sorted(set(self.grid.residues.units[losses <= losses.min() + doubt].tolist()))

    def starts(self, most: int) -> list[int]:
        """Return the best few generators for the second axis.

        g and 1/g tie, as they swap the two axes. Later axes tell them apart only if the weights differ.
        """
        n, units, (losses, _) = self.grid.n, self.grid.residues.units, self._losses()
        good = np.argpartition(losses, min(4 * most, len(losses) - 1))[: 4 * most]
        ranked = [self.leaders()[0], *units[good[np.argsort(losses[good])]].tolist()]
        pairs = [sorted((each, _folded(pow(each, -1, n), n))) for each in ranked]
        sides = 1 if self.grid.weights[0] == self.grid.weights[1] else 2
        return list(dict.fromkeys(each for pair in pairs for each in pair[:sides]))[:most]

    def beats(self, other: "_Vector") -> bool:
        return bool(np.log(self.errors / other.errors).mean() < -_TIE)

    def lattice(self) -> Lattice:
        """Return the lattice with its axes in their own order, listed so that the first generator is 1."""
        n, by_axis = self.grid.n, dict(zip(self.grid.axes, self.generators, strict=True))
        inverse = pow(by_axis[0], -1, n)
        return Lattice(n, tuple(_folded(by_axis[axis] * inverse, n) for axis in sorted(by_axis)))

    @cached_property
    def scores(self) -> list[_Scores]:
        """The next axis's scores at each size: from floats, unless their rounding hides the best."""
        grid, residues = self.grid, self.grid.residues
        # The origin's term is the same for every generator, and under large weights it would drown the rest.
        origin, varying = self.varying[0], self.varying.copy()
        varying[0] = 0
        sums = residues.correlations([(residues.moving_spectra(varying), grid.spectra)])[-len(grid.sizes) :]
        rounding = _ROUNDING * sqrt(varying @ varying / len(varying))
        found = [
            _Scores.of(
                each,
                size,
                common=origin + self.constant / size ** (2 * grid.smoothness - 1),
                doubt=rounding / sqrt(size),
            )
            for each, size in zip(sums, grid.sizes, strict=True)
        ]
        # What is far under the error so far cannot matter, even if every axis adds as much.
        unfelt = self._error_as_score()[-1] / len(grid.weights)
        if _RESOLVED * found[-1].doubt <= max(found[-1].least, unfelt):
            return found
        return [
            _Scores.of(each, size, common=0, doubt=_TIE * each.min() / size)
            for each, size in zip(self._precise_sums(), grid.sizes, strict=True)
        ]

    def _error_as_score(self) -> Floats:
        one, share = self.grid.shares[len(self.generators)]
        return self.errors * (one / share)

    def _losses(self) -> tuple[Floats, float]:
        """Return by what share each generator's wce is over the least, over all sizes, and the doubt."""
        losses, doubts = np.zeros((1,) * self.scores[0].excess.ndim), 0.0
        for (least, excess, doubt), earlier in zip(self.scores, self._error_as_score(), strict=True):
            over = excess / (earlier + least)
            lower, losses = losses, over / (1 + np.sqrt(1 + over))
            add_periodically(losses, lower)
            doubts += doubt / (earlier + least) / 2
        allowed = self.grid.candidates(len(self.generators), self.unused)
        return np.where(allowed, losses.ravel(), np.inf), doubts

    def _precise_sums(self) -> list[Floats]:
        """Correlate digit by digit. Those sums are whole numbers, so rounding them undoes the FFT's error."""
        grid, residues = self.grid, self.grid.residues
        moving = [residues.moving_spectra(digit) for digit in _digits(self._precise_product())]
        sums = [np.zeros(block.shape) for block in residues.blocks[-len(grid.sizes) :]]
        for place in range(len(moving)):
            pairs = list(zip(moving[: place + 1], grid.digit_spectra[place::-1], strict=True))
            for whole, column in zip(sums, residues.correlations(pairs)[-len(sums) :], strict=True):
                whole *= 2**_DIGIT_BITS  # the leading digits of a good score cancel, so it stays exact
                whole += np.rint(column)
        ulp = 2.0 ** (-LIMB_BITS * grid.limbs)
        return [np.maximum(whole * (ulp / 2**_DIGIT_BITS), ulp) for whole in sums]

    def _precise_product(self) -> Limbs:
        grid, values = self.grid, self.grid.residues.values
        known, earlier = self.precise or (0, None)
        product = np.empty((grid.limbs, len(values)), dtype=np.int64)
        for start in range(0, len(values), CHUNK):
            some = slice(start, start + CHUNK)
            factors = [
                kernel_factor(
                    multiples(values[some], generator, grid.n), grid.n, gamma, grid.smoothness, grid.limbs
                )
                for generator, gamma in zip(self.generators[known:], grid.weights[known:], strict=False)
            ]
            product[:, some] = reduce(multiply, factors if earlier is None else [earlier[:, some], *factors])
        self.precise = len(self.generators), product
        return product


def _digits(limbs: Limbs) -> Iterator[Floats]:
    """Yield half limbs, the highest first. The others have a mean near 0, so their products stay small."""
    digits, carry, half = [], 0, 2 ** (_DIGIT_BITS - 1)
    for limb in reversed(limbs):
        rest = limb + carry
        for _ in range(2):
            carry = (rest + half) >> _DIGIT_BITS
            digits.append((rest - (carry << _DIGIT_BITS)).astype(np.int16))
            rest = carry
    yield (digits.pop() + (carry << _DIGIT_BITS)).astype(np.float64)
    yield from (digit.astype(np.float64) for digit in reversed(digits))


def _folded(generator: int, n: int) -> int:
    return max(1, min(generator % n, -generator % n))
