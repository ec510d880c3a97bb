"""Good rank-1 lattices: component by component, then a descent from Korobov's vectors and random ones."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd, isqrt
from typing import NamedTuple

import numpy as np

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.products import peak_shares
from torusqmc.heuristics.arrays import Floats
from torusqmc.heuristics.lattices.rank_one_compiled import TIE, add_axis, best_generator
from torusqmc.heuristics.run import Run
from torusqmc.model.space import Space

_FEWEST_TERMS = 80
_CALL_WORK = 2500
# Σₖ (x + k)^−2r over π^2r, for each smoothness r, as a polynomial in s = 1/sin²(πx).
_ALIASED: dict[int, Callable[[Floats], Floats]] = {
    1: lambda s: s,
    2: lambda s: s * (s - 2 / 3),
    3: lambda s: s * (s * (s - 1) + 2 / 15),
}


class Law(NamedTuple):
    """The law of rank_one_compiled.py, and its part at 0 that equal spacing on each axis does not explain."""

    mass: Floats
    excess: float


def exact_work(n: int, space: Space) -> int:
    """Return the work of a lattice's exact error."""
    bits = max(weight.numerator.bit_length() + weight.denominator.bit_length() for weight in space.weights)
    return space.dimension * (20_000 + n * (200 * space.smoothness + bits * space.dimension // 8))


class RankOneSearch:
    """The best generating vector so far, for N points. The heaviest axis has the generator 1."""

    def __init__(self, n: int, space: Space, run: Run, limit: int) -> None:
        """Build a first vector, from few candidates if the work up to `limit` does not pay for all."""
        self.n, self.space, self._run = n, space, run
        shares = [peak_shares(weight, space.smoothness) for weight in space.weights]
        # A share rises with its weight, and floats compare much faster than fractions.
        heaviness = [(rest, weight) for (_, rest), weight in zip(shares, space.weights, strict=True)]
        self._axes = sorted(range(space.dimension), key=heaviness.__getitem__, reverse=True)
        self._steps = [(one + rest / n ** (2 * space.smoothness), rest) for one, rest in shares]
        self._spectrum = _spectrum(n, space.smoothness)
        self._candidates = np.arange(n // 2 + 1)
        self._first = _first_law(n, self._spectrum, *self._steps[self._axes[0]])
        self._compared: set[tuple[int, ...]] = set()
        self._exact: Fraction | None = None
        self.generators = self._by_components(limit)
        self._starts = self._new_starts()
        run.spend(40_000)

    @cached_property
    def excess(self) -> float:
        """The excess of the best vector's law. A search in a hurry never asks for it."""
        return self._added(self._first, self._axes[1:], self.generators).excess

    def improve(self, limit: int) -> None:
        """Descend from further starts, until the run has spent `limit` or none is left."""
        while self._run.spent < limit and (generators := next(self._starts, None)):
            excess = np.inf
            while True:
                earlier, excess = excess, self._sweep(self._first, self._axes[1:], generators)
                if excess >= earlier * (1 - TIE) or self._run.spent >= limit:
                    break
            self._offer(generators, excess)

    def _by_components(self, limit: int) -> list[int]:
        """In a hurry, each axis tries a part of the units, and only the low harmonics count."""
        n, dimension = self.n, self.space.dimension
        affordable = isqrt(max(0, limit - self._run.spent) // dimension)
        # Good lattices have longer dual vectors in fewer dimensions, so more harmonics matter there.
        terms = max(affordable, _FEWEST_TERMS, 5 * _FEWEST_TERMS // dimension)
        candidates, spectrum = self._candidates, self._spectrum[: terms + 1]
        if terms + 1 < len(candidates):
            units = candidates[np.gcd(candidates, n) == 1]
            candidates = units[self._run.order(len(units))]
        generators, law = [1] * dimension, self._first
        for axis in self._axes[1:]:
            tried, untried = candidates[: terms + 1], candidates[terms + 1 :]
            generators[axis] = best_generator(law.mass, spectrum, 1, tried)
            if len(untried):
                candidates = np.concatenate([untried, tried])
            self._run.spend(_CALL_WORK + len(tried) * len(spectrum) * 2 // 3)
            if axis != self._axes[-1]:
                law = self._added(law, [axis], generators, terms + 1)
        return generators

    def _new_starts(self) -> Iterator[list[int]]:
        """Up to three dimensions Korobov's vectors lead to the best of all, so the starts end with them."""
        n, dimension = self.n, self.space.dimension
        free = dimension - 1  # the generators that can be chosen
        if not free or n == 1:
            return
        yield self.generators.copy()
        if free == 1:  # one sweep tries them all
            return
        places = [self._axes.index(axis) for axis in range(dimension)]
        for base in self._run.order(n // 2 + 1).tolist():
            yield [pow(base, place, n) for place in places]
        for _ in range(4 * (n // 2) ** (free - 1) if free > 2 else 0):
            generators = self.generators.copy()
            for _ in range(2 + self._run.below(dimension)):
                generators[self._run.choice(self._axes[1:])] = 1 + self._run.below(n // 2)
            yield generators

    def _sweep(self, law: Law, axes: list[int], generators: list[int]) -> float:
        """Give each axis its best generator, the last first. Halving shares the laws of the other axes."""
        if len(axes) == 1:
            (axis,) = axes
            generators[axis] = best_generator(law.mass, self._spectrum, generators[axis], self._candidates)
            self._run.spend(_CALL_WORK + self.n**2 // 6)
            return self._added(law, axes, generators).excess if axis == self._axes[1] else np.inf
        early, late = axes[: len(axes) // 2], axes[len(axes) // 2 :]
        self._sweep(self._added(law, early, generators), late, generators)
        return self._sweep(self._added(law, late, generators), early, generators)

    def _added(self, law: Law, axes: list[int], generators: list[int], harmonics: int | None = None) -> Law:
        spectrum = self._spectrum[:harmonics]
        for axis in axes:
            (stay, move), mass = self._steps[axis], np.zeros(2 * self.n)
            arrived = add_axis(law.mass, spectrum, stay, move, generators[axis] % self.n, mass)
            law = Law(mass, stay * law.excess + arrived)
        self._run.spend(len(axes) * (_CALL_WORK + self.n * len(spectrum) // 8))
        return law

    def _offer(self, generators: list[int], excess: float) -> None:
        """Keep the better of a vector and the best so far. Where floats tie, integers decide."""
        if excess < self.excess * (1 - TIE):
            self.generators, self.excess, self._exact = generators, excess, None
        elif excess <= self.excess * (1 + TIE):
            self._compared.add(self._name(self.generators))
            if (name := self._name(generators)) not in self._compared:
                self._compared.add(name)
                self._exact = self._exact or self._exact_square(self.generators)
                if (exact := self._exact_square(generators)) < self._exact:
                    self.generators, self.excess, self._exact = generators, excess, exact

    def _exact_square(self, generators: list[int]) -> Fraction:
        self._run.spend(exact_work(self.n, self.space))
        return Lattice(self.n, tuple(generators)).exact_squared_error(self.space)

    def _name(self, generators: list[int]) -> tuple[int, ...]:
        """Return what a vector shares with those of its lattice's images under the space's symmetries."""
        n = self.n
        self._run.spend(600 * len(generators) ** 2)
        if not self.space.has_one_weight:
            return tuple(_folded(generators, 1, n))
        return min(tuple(sorted(_folded(generators, pow(g, -1, n), n))) for g in generators if gcd(g, n) == 1)


def _first_law(n: int, spectrum: Floats, stay: float, move: float) -> Law:
    """Return the law of one axis with the generator 1."""
    mass = np.zeros(n + 1)
    mass[: len(spectrum)] = move * spectrum
    mass = (mass + mass[::-1])[:n]
    mass[0] = stay
    return Law(np.concatenate([mass, mass]), 0.0)


def _folded(generators: Sequence[int], factor: int, n: int) -> list[int]:
    return [min(g * factor % n, -g * factor % n) for g in generators]


def _spectrum(n: int, smoothness: int) -> Floats:
    """Return the `spectrum` of rank_one_compiled.py. The rest, N^−2r, is the chance of h ≡ 0."""
    spectrum = np.zeros(n // 2 + 1)
    if n > 1:
        spectrum[1:] = _ALIASED[smoothness](1 / np.sin(np.arange(1, len(spectrum)) * (np.pi / n)) ** 2)
        if n % 2 == 0:
            spectrum[-1] /= 2  # N/2 is its own negative
        spectrum *= (1 - n ** (-2.0 * smoothness)) / (2 * spectrum.sum())
    return spectrum
