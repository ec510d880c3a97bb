"""The floor: a lower bound on the energy of every set of N points, in any space (Lemmas 4, 18 and 19)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, combinations_with_replacement, permutations
from math import gcd, lcm, prod
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.files import Document, document_text, fields_of, read_document, write_text
from torusqmc.floors.ceiling import kernel_denominator, kernel_spline
from torusqmc.floors.spectrum import Integers
from torusqmc.floors.spline import knot_value, spline_mean
from torusqmc.model.kernel import equal_spacing_mean, kernel_value
from torusqmc.model.space import Space

COEFFICIENT_SCALE = 2**62  # the denominator that the format `floor` takes for granted
_BOUND_SCALE = 2**64
LARGEST_STORED_WHOLE = {1: 144, 2: 64}  # by smoothness; a larger floor with cuts is stored by its cross


@dataclass(frozen=True)
class FloorBound:
    """The claim that E_ν ≥ `bound` for every set of `n` points."""

    n: int
    nu: mpq
    bound: mpq


@dataclass(frozen=True, eq=False)
class Floor:
    """A spline p ≤ K = Σⱼ terms[j−1]·eⱼ(k_r, …, k_r) with a non-negative spectrum."""

    terms: tuple[mpq, ...]
    smoothness: int
    cuts: tuple[mpq, ...]
    coefficients: Integers
    denominator: int

    @property
    def n(self) -> int:
        return len(self.coefficients) - 1

    @property
    def dimension(self) -> int:
        return len(self.terms)

    @property
    def nu(self) -> mpq:
        """The weight of the terms on one axis."""
        return self.terms[0]

    @cached_property
    def mean(self) -> mpq:
        """The mean of p."""
        return spline_mean(self.coefficients) / self.denominator

    @cached_property
    def origin(self) -> mpq:
        """K − p at the origin."""
        return self.slack((0,) * self.dimension)

    @property
    def kernel_bound(self) -> mpq:
        """Every set of N points has Σ K(zᵢ − zⱼ) ≥ this, exactly."""
        return self.n**2 * self.mean + self.n * self.origin

    @property
    def energy_bound(self) -> mpq:
        """B, exactly: what that leaves for the energy E_ν, in which equally spaced axes count for nothing."""
        return self.kernel_bound - self.n**2 * self.dimension * self.nu * self._on_one_axis

    @cached_property
    def bound(self) -> mpq:
        """B, rounded down to a short fraction."""
        return shortened_bound(self.energy_bound)

    @property
    def claim(self) -> FloorBound:
        """What the floor proves, without the proof."""
        return FloorBound(self.n, self.nu, self.bound)

    def slack(self, ranks: Sequence[int]) -> mpq:
        """Return K − p at the grid point ranks/N."""
        on_axes = [kernel_value(mpq(rank, self.n), self.smoothness) for rank in ranks]
        kernel = sum(term * sum(map(prod, combinations(on_axes, j))) for j, term in enumerate(self.terms, 1))
        spline = knot_value(self.coefficients, [2 * rank for rank in ranks], self.smoothness)
        return kernel - spline / self.denominator

    def least_square(self, space: Space) -> mpq:
        """Return a lower bound on the wce² of any N points, in a space with any weights (Lemma 19)."""
        weights = sorted(map(mpq, space.weights))
        share = min(prod(weights[:j]) / term for j, term in enumerate(self.terms, 1) if term > 0)
        return sum(weights) * self._on_one_axis + share * max(0, self.energy_bound / self.n**2)

    def write(self, path: Path) -> None:
        write_text(path, self.text())

    def text(self) -> str:
        """Return the file: as a `floor` if that can hold it, else as a `space-floor` or a `cross-floor`."""
        if (self.terms[1:], self.smoothness, self.denominator) == ((1,), 1, COEFFICIENT_SCALE):
            return document_text("floor", self._with_every_coefficient())
        if self.n > LARGEST_STORED_WHOLE[self.smoothness]:
            return document_text("cross-floor", self._with_the_slack())
        return document_text("space-floor", self._with_rising_indices())

    @classmethod
    def read(cls, path: Path, n: int) -> "Floor":
        stored = read_document(path, ("floor", "space-floor", "cross-floor"), n=n)
        with fields_of(path):
            cuts = tuple(map(mpq, stored["cuts"]))
            if stored["format"] == "torusqmc-floor":
                square = np.array(stored["coefficients"], dtype=object)
                return cls((mpq(stored["nu"]), mpq(1)), 1, cuts, square, COEFFICIENT_SCALE)
            if stored["format"] == "torusqmc-cross-floor":
                return cls._from_the_slack(stored, cuts)
            terms = tuple(map(mpq, stored["terms"]))
            coefficients = np.zeros((n + 1,) * len(terms), object)
            for rising, value in zip(_rising(n, len(terms)), stored["coefficients"], strict=True):
                for at in permutations(rising):
                    coefficients[at] = value
            return cls(terms, stored["smoothness"], cuts, coefficients, stored["denominator"])

    @classmethod
    def _from_the_slack(cls, stored: Document, cuts: tuple[mpq, ...]) -> "Floor":
        n, terms, smoothness = stored["n"], (mpq(stored["nu"]), mpq(1)), stored["smoothness"]
        one = lcm(kernel_denominator(n, terms, smoothness), stored["denominator"])
        slack = np.zeros((n + 1, n + 1), object)
        for a, row in enumerate(stored["rows"]):
            slack[a, a : a + len(row)] = slack[a : a + len(row), a] = row
        slack = (slack + stored["offset"]) * (one // stored["denominator"])
        return cls(terms, smoothness, cuts, kernel_spline(n, terms, smoothness, one) - slack, one)

    @property
    def _on_one_axis(self) -> mpq:
        return mpq(equal_spacing_mean(self.n, self.smoothness))

    def _with_every_coefficient(self) -> Document:
        return {
            "n": self.n,
            "nu": str(self.nu),
            "bound": str(self.bound),
            "cuts": [str(cut) for cut in self.cuts],
            "coefficients": [[int(entry) for entry in row] for row in self.coefficients],
        }

    def _with_the_slack(self) -> Document:
        one = lcm(kernel_denominator(self.n, self.terms, self.smoothness), self.denominator)
        own = kernel_spline(self.n, self.terms, self.smoothness, one)
        slack = own - self.coefficients * (one // self.denominator)
        step = gcd(one, *slack.flat)
        offset = int(slack[-1, -1] // step)
        rows = [np.trim_zeros(row[a:] // step - offset, "b").tolist() for a, row in enumerate(slack)]
        while rows and not rows[-1]:
            rows.pop()
        return {
            "n": self.n,
            "smoothness": self.smoothness,
            "nu": str(self.nu),
            "bound": str(self.kernel_bound),
            "cuts": [str(cut) for cut in self.cuts],
            "denominator": one // step,
            "offset": offset,
            "rows": [list(map(int, row)) for row in rows],
        }

    def _with_rising_indices(self) -> Document:
        return {
            "n": self.n,
            "dimension": self.dimension,
            "smoothness": self.smoothness,
            "terms": [str(term) for term in self.terms],
            "bound": str(self.kernel_bound),
            "cuts": [str(cut) for cut in self.cuts],
            "denominator": self.denominator,
            "coefficients": [int(self.coefficients[at]) for at in _rising(self.n, self.dimension)],
        }


def shortened_bound(bound: mpq) -> mpq:
    """Round a bound on the energy down to a short fraction."""
    return mpq(bound * _BOUND_SCALE // 1, _BOUND_SCALE)


def _rising(n: int, dimension: int) -> list[tuple[int, ...]]:
    """The coefficients are symmetric, so those whose indices do not fall give them all."""
    return list(combinations_with_replacement(range(n + 1), dimension))
