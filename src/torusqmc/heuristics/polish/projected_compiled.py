"""The compiled parts of the polish: the energy with its gradient, and the walls of a cell.

They allocate nothing and use plain loops, which keeps their first compilation short. No sum is reordered, so
a result does not depend on the width of the processor's vectors. The only integers are ranks.
"""

from math import copysign

from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ranks
from torusqmc.jit import kernel

_ON_WALL = 1e-14  # a gap that rounding alone explains


@register_jitable
def _slope(ranks_apart: float, moves_apart: float, spacing: float) -> float:
    """Return k′ at a difference. Its side comes from the ranks, since the difference is zero on a wall."""
    return ranks_apart * spacing + moves_apart - copysign(0.5, ranks_apart)


@kernel("f8(i4[:, ::1], f8[:, ::1], f8, f8[:, ::1], f8[:, ::1])")
def energy_and_gradient(ranks: Ranks, moves: Floats, mu: float, gradient: Floats, spare: Floats) -> float:
    """Return the energy, and leave half of its gradient in `gradient`."""
    n = ranks.shape[1]
    spacing, mean_x, mean_y = 1 / n, 0.0, 0.0
    for j in range(n):
        mean_x += moves[0, j] * spacing
        mean_y += moves[1, j] * spacing
        gradient[0, j] = gradient[1, j] = 1 / 24  # cancels the term i = j
        spare[0, j] = 0.0
    for i in range(n):
        rank_x, rank_y, move_x, move_y = ranks[0, i], ranks[1, i], moves[0, i], moves[1, i]
        for j in range(n):  # a sum for each j, so that vector lanes need no reordering
            slope_x = _slope(float(ranks[0, j]) - rank_x, moves[0, j] - move_x, spacing)
            slope_y = _slope(float(ranks[1, j]) - rank_y, moves[1, j] - move_y, spacing)
            in_x, in_y = slope_x * slope_x / 2 - 1 / 24, slope_y * slope_y / 2 - 1 / 24
            spare[0, j] += in_x * in_y
            gradient[0, j] += slope_x * in_y
            gradient[1, j] += slope_y * in_x
    energy = 0.0
    for j in range(n):
        u, v = moves[0, j] - mean_x, moves[1, j] - mean_y
        energy += spare[0, j] + mu * n * (u * u + v * v)
        gradient[0, j] += mu * n * u
        gradient[1, j] += mu * n * v
    return energy


@kernel("b1(i4[::1], f8[::1], f8[:, ::1])")
def project(order: Ranks, moves: Floats, spare: Floats) -> bool:
    """Pool neighbours that are out of order, on the circle cut at its widest gap. Tell if that sufficed."""
    n = len(order)
    cut, widest, ordered = 0, -1.0, True
    for rank in range(n):
        gap = moves[order[rank]] - moves[order[rank - 1]] + 1 / n
        ordered &= gap >= 0
        if gap > widest:
            cut, widest = rank, gap
    if ordered:  # pooling would round the moves, which may be tiny
        return True
    pools, cut = 0, cut - n  # negative ranks wrap around
    for place in range(n):
        total, size = moves[order[cut + place]] + place / n, 1.0
        while pools > 0 and spare[0, pools - 1] * size > total * spare[1, pools - 1]:
            pools -= 1
            total, size = total + spare[0, pools], size + spare[1, pools]
        spare[0, pools], spare[1, pools] = total, size
        pools += 1
    place = 0
    for pool in range(pools):
        for _ in range(int(spare[1, pool])):
            moves[order[cut + place]] = spare[0, pool] / spare[1, pool] - place / n
            place += 1
    return moves[order[cut]] - moves[order[cut - 1]] + 1 / n >= 0


@kernel("void(i4[:, ::1], i4[:, ::1], f8[:, ::1], i8, f8, f8[:, ::1])")
def cross_walls(ranks: Ranks, orders: Ranks, moves: Floats, axis: int, mu: float, gradient: Floats) -> None:
    """Swap the ranks of points that share a coordinate and push against each other. No point moves.

    They part on the other side unless the kink holds them. Then the swap lets others of a cluster out.
    """
    n, other = ranks.shape[1], 1 - axis
    for rank in range(n):
        low, high = orders[axis, rank - 1], orders[axis, rank]
        if moves[axis, high] - moves[axis, low] + 1 / n > _ON_WALL:
            continue
        slope = _slope(
            float(ranks[other, high]) - ranks[other, low], moves[other, high] - moves[other, low], 1 / n
        )
        weight = mu + slope * slope / 2 - 1 / 24  # the kink's size
        if gradient[axis, high] > gradient[axis, low]:
            orders[axis, rank - 1], orders[axis, rank] = high, low
            ranks[axis, low], ranks[axis, high] = ranks[axis, high], ranks[axis, low]
            moves[axis, low], moves[axis, high] = moves[axis, high], moves[axis, low]
            gradient[axis, high] += weight
            gradient[axis, low] -= weight
