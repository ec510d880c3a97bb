"""What changes with smoothness in the plane. These are comparisons, and no proof reads them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from torusqmc import checker
from torusqmc.catalog.serve import shipped_points
from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.driver import find_set
from torusqmc.model.grid import best_lattice
from torusqmc.model.limits import MAX_CONVEX_GAMMA, MAX_SMOOTH_FLOOR
from torusqmc.model.space import Space
from torusqmc.model.symmetry import format_permutation, is_fibonacci, least_member
from torusqmc.model.witness import Witness
from torusqmc.report.names import has_smoothness_row
from torusqmc.report.results import Result
from torusqmc.report.sheet import Sheet
from torusqmc.stored.best_known import best_known_in_space
from torusqmc.stored.certificate import certificate_content
from torusqmc.stored.receipts import checking

_STEP = 40  # about 4π²: by this factor γ grows with each step in smoothness, for one weight on frequency 1
_TRIED = [200 * 2**doubling for doubling in range(8)]
_EFFORT = 0.1


@dataclass(frozen=True)
class Change:
    """A result of higher smoothness, beside the optimum of smoothness 1 at a like weight."""

    result: Result
    rough_gamma: Fraction
    same_class: bool


@dataclass(frozen=True)
class Beaten:
    """A set that is better than the Fibonacci lattice at smoothness 2, and the exact wce² of both."""

    gamma: int
    lattice: Witness
    better: Witness
    lattice_square: Fraction
    better_square: Fraction


def changes(results: Iterable[Result]) -> list[Change]:
    """Compare the class of each result with that of the optimum that ships for smoothness 1."""
    found = []
    for result in results:
        if has_smoothness_row(result.n, result.space):
            gamma = min(result.gamma / _STEP ** (result.space.smoothness - 1), Fraction(MAX_CONVEX_GAMMA))
            rough = shipped_points(result.n, Space.of(gamma))
            own = least_member([int(rank) for rank in result.permutation.split()])
            found.append(Change(result, gamma, rough is not None and own == rough.permutation))
    return found


def changes_sheet(rows: Iterable[Change]) -> Sheet:
    """Return tables/smoothness.csv."""
    columns = ["n", "smoothness", "gamma", "status", "wce", "lattice_generator"]
    return Sheet(
        [*columns, "gamma_at_smoothness_1", "same_class_as_smoothness_1"],
        [
            [
                *(row.result.n, row.result.space.smoothness, row.result.gamma, row.result.status),
                *(row.result.wce, row.result.lattice_generator, row.rough_gamma, str(row.same_class).lower()),
            ]
            for row in rows
        ],
    )


def beaten_lattices(rows: Iterable[Change]) -> list[Beaten]:
    """For each Fibonacci size, double γ until a short search beats the lattice."""
    sizes = {row.result.n for row in rows if row.result.space.smoothness == 2}
    firsts = (_first_defeat(n) for n in sorted(sizes) if is_fibonacci(n) and 3 <= n <= MAX_SMOOTH_FLOOR)
    return [first for first in firsts if first]


def beaten_sheet(rivals: Sequence[Beaten]) -> Sheet:
    """Return tables/fibonacci_beaten.csv. The better set's coordinates are x and y over the denominator."""
    return Sheet(
        ["n", "gamma", "lattice_wce2", "better_wce2", "denominator", "x", "y"],
        [
            [
                *(
                    each.better.n,
                    each.gamma,
                    each.lattice_square,
                    each.better_square,
                    each.better.denominator,
                ),
                *map(format_permutation, each.better.axes),
            ]
            for each in rivals
        ],
    )


def _first_defeat(n: int) -> Beaten | None:
    lattice = Witness.grid(best_lattice(n))
    for gamma in _TRIED:
        space = Space.of(gamma, smoothness=2)
        found, to_beat = find_set(n, space, effort=_EFFORT), exact_square(lattice, space)
        # The coarsest rounding that still wins keeps the fractions short.
        for rounded in (_rounded(found, n << bits) for bits in range(12)):
            if exact_square(rounded, space) < to_beat:
                return Beaten(gamma, lattice, rounded, _checked(lattice, space), _checked(rounded, space))
    return None


def _rounded(witness: Witness, denominator: int) -> Witness:
    points = zip(*witness.axes, strict=True)
    nearest = [
        [round(Fraction(value * denominator, witness.denominator)) for value in point] for point in points
    ]
    return Witness.at(nearest, denominator)


def _checked(witness: Witness, space: Space) -> Fraction:
    """Return the exact wce², once the checker has seen that the set's own is no larger."""
    square = str(exact_square(witness, space))
    claims = best_known_in_space(witness, space, None) | {"wce2_upper": square}
    with checking():
        checker.verify_space_answer(certificate_content(witness, space, claims))
    return Fraction(square)
