"""What both methods ask of a Latin design, and the words for what they prove."""

from dataclasses import dataclass, replace

from ...checks.design_error import design_wce2
from ...checks.enclosure import Finding, finding_of_optimum
from ...checks.theorem import OF_A_DESIGN, Wording
from ...formats.answer import Answer
from ...formats.design import levels_of
from ...formats.shapes import Integers, Permutation
from ...refusal import need


@dataclass(frozen=True)
class AnyPermutation:
    """The shape of a permutation of 0 … N−1 that need not start with 0."""

    n: int

    def read(self, value: object, name: str) -> Permutation:
        sigma = Integers(self.n).read(value, name)
        need(sorted(sigma) == list(range(self.n)), "not a permutation", "format")
        return sigma


def sigma_of(answer: Answer) -> Permutation:
    """`format`: the candidate is a Latin design. Return its σ.

    With N levels and no given runs, `design` has shown that each axis has every midpoint once.
    """
    n = answer.n
    design = answer.candidate
    need(answer.space.levels == (n, n), "a Latin design has two axes of N levels", "format")
    need(design.given == 0, "a Latin design has no given runs", "format")
    first, second = (levels_of(axis, design.denominator, n) for axis in design.axes)
    points = sorted(zip(first, second, strict=True))
    return tuple(level - 1 for _, level in points)


def square_images(sigma: Permutation) -> list[Permutation]:
    """Return the eight images of σ: it may be inverted, and its positions and its values may be reversed."""
    n = len(sigma)
    inverse = tuple(sorted(range(n), key=lambda position: sigma[position]))
    images = [sigma, inverse]
    images += [image[::-1] for image in images]
    images += [tuple(n - 1 - level for level in image) for image in images]
    return images


def least_member(sigma: Permutation) -> Permutation:
    """Return the name of σ's class, under the symmetries of the square."""
    return min(square_images(sigma))


def finding_of_best(answer: Answer) -> Finding:
    """`enclosure`: both ends are the design's wce²."""
    finding = finding_of_optimum(answer, design_wce2(answer.candidate, answer.space))
    return replace(finding, other_weights=OF_A_DESIGN.no_lower_bound)


def wording_with(symmetries: str) -> Wording:
    """Return the theorem's words, for the classes of these symmetries."""
    return replace(
        OF_A_DESIGN,
        among="Latin designs at the midpoints",
        least="The design is optimal among {among}: their least wce² {value}.{in_its_measure}",
        unique=f"Those that attain it form exactly {{optima}}, up to {symmetries}.",
        place="The design is one of them.",
    )
