"""wce² at smoothness 1 on one axis or two, for every kernel: exactly, and in O(N log N).

In the offsets of whole.py a kernel is slope·|u − u'| plus a bilinear form in the shapes of u and of u'. So
all kernels need the same few sums over a set, and sorting settles the sign of u − u' in them.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.concordance import Concordance
from torusqmc.discrepancy.inputs import Integers, Numerators, blocks
from torusqmc.discrepancy.whole import WORD, Axis, Kind, WholeKernel, from_sums, holding, whole_kernels
from torusqmc.model.space import Space

FEW_POINTS = 256  # up to here, a table of all pairs is quicker than a `Concordance`
_KINK = 2  # the place of |u| among the shapes


def sorted_squared_errors(axes: Sequence[Axis], spaces: Sequence[Space]) -> list[Fraction]:
    """Return wce² in each space."""
    kernels = [whole_kernels(axes, space) for space in spaces]
    if len(axes) == 1:
        return _on_a_line(axes[0], kernels)
    return _in_the_plane(axes[0], axes[1], kernels)


def _on_a_line(axis: Axis, kernels: list[list[WholeKernel]]) -> list[Fraction]:
    offsets = np.sort(axis.offsets())
    n, shapes, distances = len(offsets), np.zeros(4, object), 0
    kind = holding(4 * (n * axis.denominator) ** 2)
    for block, places in zip(blocks(offsets), blocks(np.arange(1 - n, n, 2)), strict=True):
        u = block.astype(kind)
        shapes += _row((len(u), *(int(_shape(u, shape).sum()) for shape in (1, 2, 3))))
        distances += 2 * int(u @ places.astype(kind))
    return [
        from_sums(
            n, [each], shapes.dot(_row(each.mean)), each.slope * distances + shapes @ _form(each) @ shapes
        )
        for (each,) in kernels
    ]


def _in_the_plane(x: Axis, y: Axis, kernels: list[list[WholeKernel]]) -> list[Fraction]:
    n, by_x = len(x.numerators), x.numerators.argsort()
    x, y = Axis(x.numerators[by_x], x.denominator), Axis(y.numerators[by_x], y.denominator)
    by_y = y.numerators.argsort()
    # No sum has over 4N² terms, nor a term over the square of both denominators.
    kind = holding(4 * (n * x.denominator * y.denominator) ** 2)
    both = _distance_products(x, y, by_y, kind)
    u, v = x.offsets(), y.offsets()
    has_kink = any(each.alone[_KINK] or each.mean[_KINK] for pair in kernels for each in pair)
    used = [shape for shape in range(4) if has_kink or shape != _KINK]
    table = _shape_products(u, v, used, kind)
    along_x = _distance_table(u, v, table, used, kind)
    along_y = _distance_table(v[by_y], u[by_y], table.T, used, kind)
    squares = []
    for first, second in kernels:
        in_x, in_y = _form(first), _form(second)
        over_pairs = (
            first.slope * second.slope * both
            + first.slope * np.vdot(along_x, in_y)
            + second.slope * np.vdot(along_y, in_x)
            + np.vdot(in_x.dot(table), table.dot(in_y))
        )
        squares.append(
            from_sums(n, [first, second], _row(first.mean).dot(table).dot(_row(second.mean)), over_pairs)
        )
    return squares


def _row(factors: tuple[int, ...]) -> Integers:
    return np.array(factors, object)


def _form(kernel: WholeKernel) -> Integers:
    """Return the matrix of K − slope·|u − u'| between the shapes of u and of u'."""
    constant, linear, kink, square = kernel.alone
    square += kernel.bend
    rows = [2 * constant, linear, kink, square], [linear, -2 * kernel.bend, 0, 0]
    return np.array([*rows, [kink, 0, 0, 0], [square, 0, 0, 0]], object)


def _shape(u: NDArray[Any], shape: int) -> NDArray[Any]:
    return u if shape == 1 else abs(u) if shape == _KINK else u * u


def _shape_products(u: Numerators, v: Numerators, used: list[int], kind: Kind) -> Integers:
    """Return the sum over the points of each used shape of u times each of v."""
    table = np.zeros((4, 4), object)
    table[0, 0] = len(u)
    for some_u, some_v in zip(blocks(u), blocks(v), strict=True):
        first, second = some_u.astype(kind), some_v.astype(kind)
        columns = {b: _shape(second, b) for b in used[1:]}
        for a, column in columns.items():
            row = _shape(first, a)
            table[a, 0] += int(row.sum())
            table[0, a] += int(column.sum())
            for b, other in columns.items():
                table[a, b] += int(row.dot(other))
    return table


def _distance_table(u: Numerators, v: Numerators, table: Integers, used: list[int], kind: Kind) -> Integers:
    """Return Σᵢⱼ |uᵢ − uⱼ| times a shape of vᵢ and one of vⱼ, as far as a `_form` has them. u ascends."""
    n, found = len(u), np.zeros((4, 4), object)
    later_u, later_v = table[1, 0], table[0, 1]  # the sum from this block on, less the sum before it
    for some_u, some_v, places in zip(blocks(u), blocks(v), blocks(np.arange(2 - n, n + 2, 2)), strict=True):
        first, second = some_u.astype(kind), some_v.astype(kind)
        past_u, past_v = (-2 * first, -2 * second)
        past_u[0] += later_u
        past_v[0] += later_v
        past_u, past_v = past_u.cumsum(), past_v.cumsum()  # the later points less those up to this one
        distances = places.astype(kind) * first + past_u  # from this point to all
        found[0, 0] += int(distances.sum())
        for shape in used[1:]:
            found[0, shape] += int(distances.dot(_shape(second, shape)))
        found[1, 1] -= 2 * int((first * second).dot(past_v))
        later_u, later_v = int(past_u[-1]), int(past_v[-1])
    found[1, 1] -= 2 * table[1, 3]
    found[:, 0] = found[0]
    return found


def _distance_products(x: Axis, y: Axis, by_y: NDArray[np.intp], kind: Kind) -> int:
    """Return Σᵢⱼ |uᵢ − uⱼ|·|vᵢ − vⱼ|, where x ascends.

    Each (uᵢ − uⱼ)(vᵢ − vⱼ) counts twice if the two points have one order on both axes, and −1 times besides.
    """
    n, total, whole_y = len(by_y), 0, sum(int(block.astype(kind).sum()) for block in blocks(y.numerators))
    for some_x, some_y, (count, sums) in zip(
        blocks(x.numerators), blocks(y.numerators), _concordant(y, by_y), strict=True
    ):
        signed = (2 * count - n).astype(kind) * some_y.astype(kind) - (2 * sums.astype(kind) - whole_y)
        total += int(some_x.astype(kind).dot(signed))
    return 8 * total


def _concordant(y: Axis, by_y: NDArray[np.intp]) -> Iterator[tuple[Numerators, Numerators]]:
    """Yield, in `blocks`, how many points have one order with each on both axes, and the sum of their y."""
    n = len(by_y)
    if n <= FEW_POINTS and n * y.denominator < WORD:
        places, ranks = np.arange(n, dtype=np.int16), by_y.argsort().astype(np.int16)
        agree = (places[:, None] > places) == (ranks[:, None] > ranks)
        return zip(blocks(agree.sum(axis=1)), blocks(np.einsum("ij,j->i", agree, y.numerators)), strict=True)
    concordance = Concordance(by_y)
    sums = concordance.sums(blocks(y.numerators), y.denominator.bit_length())
    return zip(blocks(concordance.counts()), sums, strict=True)
