"""Errors in the entries of Table 1."""

from decimal import Decimal
from fractions import Fraction

from gmpy2 import mpq

from torusqmc import optimal_points
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.model.grid import squared_error
from torusqmc.model.symmetry import Permutation, least_member
from torusqmc.paper.errata.formulas import Checks, name, over, squared_wce
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.semicanonical import is_semi_canonical
from torusqmc.wording import rounded_root

BEST_16_AT_6 = (0, 3, 11, 6, 14, 1, 9, 4, 12, 7, 15, 2, 10, 5, 13, 8)


def wce_12() -> Checks:
    """The worst-case error printed for N = 12 is not that of its lattice."""
    row = printed_rows()[12]
    square = squared_wce(over(12, *range(12)), over(12, *row.permutations[0]), 1)
    wce = _root(square, square)
    yield wce != row.wce, f"{name(row.permutations[0])} has wce² = {square}, so wce = {wce}, not {row.wce}"


def d2_16() -> Checks:
    """The permutation printed for N = 16 is not optimal at γ = 6."""
    row, better = printed_rows()[16], BEST_16_AT_6
    old, new = _squared_d2(row.permutations[0]), _squared_d2(better)
    yield (
        _root(*old) == row.d2,
        f"the least D₂ in the printed cell {name(row.permutations[0])} is {_root(*old)}",
    )
    yield new[1] < old[0], f"the least D₂ in the cell {name(better)} is lower: {_root(*new)}"
    yield is_semi_canonical(better), "that permutation is semi-canonical, so Lemma 1 is not the cause"


def crossing_16() -> Checks:
    """At N = 16 the printed class gives way to the other between γ = 3.20403 and 3.20404."""
    printed = least_member(printed_rows()[16].permutations[0])
    for gammas, expected in ((["1", "3/2", "3.20403"], printed), (["3.20404", "6"], BEST_16_AT_6)):
        for gamma in gammas:
            best = optimal_points(16, gamma=gamma)
            yield (
                (best.status, best.permutation) == ("proved", expected),
                f"at γ = {gamma} the only optimal class is that of {name(expected)}",
            )


def _squared_d2(permutation: Permutation) -> tuple[mpq, mpq]:
    """Enclose a cell's least D₂²."""
    n, gamma = len(permutation), mpq(6)
    found = evaluate(next(minimize_cells([permutation], gamma)).witness, gamma)
    return squared_error(n, gamma, found.bound) / 9, squared_error(n, gamma, found.energy) / 9


def _root(lower: mpq, upper: mpq) -> Decimal:
    return rounded_root(Fraction(str(lower)), Fraction(str(upper)))
