"""The floor of any space, and the error that it leaves possible (docs/spaces.md, Lemmas 18 and 19)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, permutations
from math import comb, prod
from pathlib import Path

import numpy as np
from gmpy2 import mpq

from torusqmc.files import Document, read_document, write_document
from torusqmc.floors.spectrum import Integers
from torusqmc.floors.spline import knot_value, spline_mean
from torusqmc.model.kernel import PEAK_DIVISOR, equal_spacing_mean
from torusqmc.model.space import Space


@dataclass(frozen=True)
class SpaceFloor:
    """A spline p ≤ K = Σⱼ terms[j−1]·eⱼ(k_r, …, k_r) with a non-negative spectrum."""

    terms: tuple[mpq, ...]
    smoothness: int
    cuts: Sequence[mpq]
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

    @property
    def bound(self) -> mpq:
        """B, exactly: every set of N points has Σ K(zᵢ − zⱼ) ≥ B."""
        peak = mpq(1, PEAK_DIVISOR[self.smoothness])
        kernel = sum(term * comb(self.dimension, j) * peak**j for j, term in enumerate(self.terms, 1))
        spline = knot_value(self.coefficients, (0,) * self.dimension, self.smoothness) / self.denominator
        return self.n**2 * spline_mean(self.coefficients) / self.denominator + self.n * (kernel - spline)

    def least_square(self, space: Space) -> mpq:
        """Return a lower bound on the wce² of any N points, in a space with any weights (Lemma 19)."""
        weights = sorted(map(mpq, space.weights))
        share = min(prod(weights[:j]) / term for j, term in enumerate(self.terms, 1) if term > 0)
        on_one_axis = mpq(equal_spacing_mean(self.n, self.smoothness))
        surplus = self.bound / self.n**2 - self.dimension * self.nu * on_one_axis
        return sum(weights) * on_one_axis + share * max(0, surplus)

    def to_document(self) -> Document:
        return {
            "n": self.n,
            "dimension": self.dimension,
            "smoothness": self.smoothness,
            "terms": [str(term) for term in self.terms],
            "bound": str(self.bound),
            "cuts": [str(cut) for cut in self.cuts],
            "denominator": self.denominator,
            "coefficients": [int(self.coefficients[at]) for at in _rising(self.n, self.dimension)],
        }

    @classmethod
    def from_document(cls, stored: Document) -> "SpaceFloor":
        n, dimension = stored["n"], stored["dimension"]
        coefficients = np.zeros((n + 1,) * dimension, object)
        for rising, value in zip(_rising(n, dimension), stored["coefficients"], strict=True):
            for at in permutations(rising):
                coefficients[at] = value
        terms, cuts = (tuple(map(mpq, stored[key])) for key in ("terms", "cuts"))
        return cls(terms, stored["smoothness"], cuts, coefficients, stored["denominator"])

    def write(self, path: Path) -> None:
        write_document(path, "space-floor", self.to_document())

    @classmethod
    def read(cls, path: Path, n: int) -> "SpaceFloor":
        return cls.from_document(read_document(path, "space-floor", n=n))


def _rising(n: int, dimension: int) -> list[tuple[int, ...]]:
    """The coefficients are symmetric, so a file lists only those whose indices do not fall."""
    return list(combinations_with_replacement(range(n + 1), dimension))
