"""The annealer's loop over the axes."""

from pathlib import Path

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.columns import orders, swaps
from torusqmc.heuristics.columns.orders import reorder
from torusqmc.heuristics.columns.products import MEANS, OWN, PRODUCT_SOURCES, SPARE, turn
from torusqmc.heuristics.columns.swaps import swap_nearby
from torusqmc.heuristics.moves.random_compiled import RANDOM_SOURCES
from torusqmc.jit import kernel


@kernel(
    "UniTuple(f8, 2)(f8[:, ::1], i8[:, ::1], f8[:, ::1], i8, b1, i8[::1], i8, f8[::1], "
    "f8[:, ::1], f8[:, ::1], f8[:, ::1], i8[::1])",
    *PRODUCT_SOURCES,
    *RANDOM_SOURCES,
    Path(orders.__file__),
    Path(swaps.__file__),
)
def sweep(
    axes: Floats,
    order: Ints,
    terms: Floats,
    given: int,
    on_levels: bool,
    windows: Ints,
    rounds: int,
    heats: Floats,
    best: Floats,
    pairs: Floats,
    sums: Floats,
    random: Ints,
) -> tuple[float, float]:
    """Visit an axis at each heat. Return the least energy after a visit, and the last one.

    The design of the least is left in `best`. The last row of `terms` is the kernel 1.
    """
    n, dimension = len(pairs), len(axes)
    pairs[:], sums[:] = 0.0, 0.0
    for i in range(n):
        pairs[i, :n] = sums[OWN, i] = sums[MEANS, i] = 1.0
        pairs[i, i] = 0.0
    for axis in range(dimension):
        turn(pairs, sums, axes[axis], terms[axis], axes[0], terms[0 if axis == dimension - 1 else dimension])
    least, energy = 1e308, 0.0
    for visit in range(len(heats)):
        axis, following = visit % dimension, (visit + 1) % dimension
        values, ranked, window, heat = axes[axis], order[axis], windows[axis], heats[visit]
        if on_levels:
            swap_nearby(pairs, sums, values, terms[axis], ranked, given, window, rounds, heat, random)
        else:
            reorder(pairs, sums, values, terms[axis], ranked, given, window, rounds, heat, random)
        turn(pairs, sums, values, terms[axis], axes[following], terms[following])
        energy = 0.0
        for k in range(n):
            energy += sums[SPARE, k]
        if energy < least:
            least = energy
            for each in range(dimension):
                for k in range(n):
                    best[each, k] = axes[each, k]
    return least, energy
