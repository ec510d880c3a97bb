"""The energy of a set with its gradient, and a descent by L-BFGS.

The functions allocate nothing, which keeps their compilation short. No sum is reordered, so a result does not
depend on the width of the processor's vectors.

Divided by its peak, the kernel of an axis is ONE + wave, where the wave is a cubic in u = t(1 − t).
The energy is the sum over all pairs of Π (ONE + wave) − Π ONE. The constant is never formed, as digits would
cancel against it. A row of `factors` holds ONE, its product over the earlier axes, and the cubic.
"""

from math import floor, inf

from numba.extending import register_jitable

from torusqmc.heuristics.arrays import Floats, Ints
from torusqmc.heuristics.vectors_compiled import DOT_SOURCES, dot
from torusqmc.jit import kernel

ONE, EARLIER_ONES, CUBIC = 0, 1, 2
TRIAL, GRADIENT, MOBILITY, BEST, BEST_GRADIENT, DIRECTION = range(6)  # the rows of `vectors`
MEMORY = 6
_SHORTEST = 1e-5


@register_jitable
def energy_and_gradient(points: Floats, n: int, factors: Floats, gradient: Floats, spare: Floats) -> float:
    """Return the energy of the first N columns, and leave its gradient in the zeros of `gradient`.

    Further columns only fill the processor's vectors. `spare` has three layers, each with two rows or more.
    """
    dimension, width = points.shape
    values, slopes, rows = 0, 1, 2  # the layers
    product, sums = 0, 1  # the rows of the last layer
    for j in range(width):
        spare[rows, sums, j] = spare[rows, product, j] = 0.0
    for i in range(n):
        for axis in range(dimension):
            here, one, ones = points[axis, i], factors[axis, ONE], factors[axis, EARLIER_ONES]
            c0, c1 = factors[axis, CUBIC], factors[axis, CUBIC + 1]
            c2, c3 = factors[axis, CUBIC + 2], factors[axis, CUBIC + 3]
            for j in range(width):  # a sum for each j, so that vector lanes need no reordering
                apart = points[axis, j] - here
                u = abs(apart) * (1 - abs(apart))
                side = 2.0 if apart > 0 else -2.0 if apart < 0 else 0.0
                wave, earlier = c0 + u * (c1 + u * (c2 + u * c3)), spare[rows, product, j]
                spare[values, axis, j] = one + wave
                spare[slopes, axis, j] = (
                    (side - 4 * apart) * (c1 + u * (2 * c2 + u * (3 * c3))) * (earlier + ones)
                )
                spare[rows, product, j] = earlier * (one + wave) + ones * wave
        for j in range(width):
            spare[rows, sums, j] += spare[rows, product, j]
            spare[rows, product, j] = 1.0
        for back in range(dimension):
            axis = dimension - 1 - back
            for j in range(width):
                later = spare[rows, product, j]
                gradient[axis, j] += spare[slopes, axis, j] * later
                spare[rows, product, j] = later * spare[values, axis, j] if axis else 0.0
    energy = 0.0
    for j in range(n):
        energy += spare[rows, sums, j]
    return float(energy)


@register_jitable
def _add(target: Floats, factor: float, source: Floats) -> None:
    for k in range(len(target)):
        target[k] += factor * source[k]


@kernel(
    "Tuple((f8, i8))(f8[:, ::1], i8, f8[:, ::1], f8[:, ::1], f8[:, :, ::1], f8[:, ::1], f8[:, :, ::1], "
    "f8[:, ::1], i8[:, ::1], i8, f8)",
    *DOT_SOURCES,
)
def descend(
    points: Floats,
    n: int,
    factors: Floats,
    gradient: Floats,
    spare: Floats,
    vectors: Floats,
    history: Floats,
    scalars: Floats,
    ties: Ints,
    most: int,
    tolerance: float,
) -> tuple[float, int]:
    """Leave the lowest set met in the row BEST of `vectors`. Return its energy and the count of evaluations.

    `points` and `gradient` are other views of the rows TRIAL and GRADIENT. A row of `ties` names a
    coordinate, and another that it follows.
    """
    trial, slope, mobility = vectors[TRIAL], vectors[GRADIENT], vectors[MOBILITY]
    best, best_slope, direction = vectors[BEST], vectors[BEST_GRADIENT], vectors[DIRECTION]
    steps, turns, curvatures, shares = history[0], history[1], scalars[0], scalars[1]
    lowest, promised, length, scale, stored, evaluations = inf, 0.0, 1.0, 0.02 / n, 0, 0
    while evaluations < most and length > _SHORTEST:
        for k in range(len(trial)):
            moved = best[k] - length * direction[k]
            trial[k], slope[k] = moved - floor(moved), 0.0
        for tie in range(len(ties)):
            trial[ties[tie, 0]] = trial[ties[tie, 1]]
        energy = energy_and_gradient(points, n, factors, gradient, spare)
        for tie in range(len(ties)):
            slope[ties[tie, 1]] += slope[ties[tie, 0]]
            slope[ties[tie, 0]] = 0.0
        evaluations += 1
        if not energy < lowest - 1e-4 * length * promised:
            length /= 3
            continue
        newest, curvature, stiffness = stored % MEMORY, 0.0, 0.0
        for k in range(len(trial)):
            step, turn = -length * direction[k], slope[k] - best_slope[k]
            steps[newest, k], turns[newest, k] = step, turn
            curvature += step * turn
            stiffness += turn * turn * mobility[k]
            best[k], best_slope[k], direction[k] = trial[k], slope[k], slope[k]
        if curvature > 0:
            curvatures[newest], scale, stored = curvature, curvature / stiffness, stored + 1
        else:  # the energy is concave here, as where two coordinates cross
            scale, stored = 2 * scale, 0
        count = stored if stored < MEMORY else MEMORY
        for age in range(count):
            place = (stored - 1 - age) % MEMORY
            shares[place] = dot(steps[place], direction) / curvatures[place]
            _add(direction, -shares[place], turns[place])
        for k in range(len(trial)):
            direction[k] *= scale * mobility[k]
        for age in range(count):
            place = (stored - count + age) % MEMORY
            _add(direction, shares[place] - dot(turns[place], direction) / curvatures[place], steps[place])
        lowest, promised, length = energy, dot(direction, best_slope), 1.0
        if promised <= (tolerance if stored else 0.0):
            break
    return lowest, evaluations
