"""Choose the candidate, and refine it and its near rivals in multiple precision."""

from collections.abc import Iterable, Sequence

import numpy as np
from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import Minimum, hessian, minimize_cells, witness_denominator
from torusqmc.errors import TorusError
from torusqmc.model.witness import Witness

_MARGIN = 1e-8  # far above what rounding a witness can cost its bound
_REFINED_BITS = 140
_MAX_NEWTON_STEPS = 40
_MAX_CONTENDERS = 2000


def select_candidate(minima: Iterable[Minimum], gamma: mpq) -> tuple[Witness, list[Witness]]:
    """Return the candidate, and refined witnesses for the classes that floats cannot tell from it."""
    contenders: list[Minimum] = []
    least = float("inf")
    for minimum in minima:
        if minimum.energy < least:
            least = minimum.energy
            contenders = [kept for kept in contenders if kept.bound <= least + _MARGIN]
        if min(minimum.bound, minimum.energy) <= least + _MARGIN:
            contenders.append(minimum)
            if len(contenders) > 2 * _MAX_CONTENDERS:  # only a huge δ does this; the rest stay undecided
                contenders = sorted(contenders, key=lambda kept: kept.energy)[:_MAX_CONTENDERS]
    if not contenders:
        raise TorusError("there is no class to choose a candidate from")
    refined = sorted((refine(kept.witness, gamma) for kept in contenders), key=lambda w: w.permutation)
    candidate = min(refined, key=lambda witness: evaluate(witness, gamma).energy)
    return candidate, [witness for witness in refined if witness is not candidate]


def best_set(classes: Iterable[Sequence[int]], gamma: mpq, dimension: int = 2) -> Witness:
    """Return the best set that the cells of these classes hold."""
    return select_candidate(minimize_cells(classes, gamma, dimension=dimension), gamma)[0]


def refine(witness: Witness, gamma: mpq) -> Witness:
    """Approach the cell's minimiser by Newton steps with an exact gradient and a float Hessian.

    The result does not depend on the witness given, unless the minimum is on a wall: then it is that witness.
    """
    permutation, n = witness.permutation, witness.n
    grid = Witness.grid(permutation, witness.dimension)
    at_grid = evaluate(grid, gamma)
    if at_grid.bound == at_grid.energy:
        return grid

    # Squaring γ buys its bits twice: cells of equal grid energy differ only by a multiple of γ.
    denominator = witness_denominator(n, gamma * gamma, _REFINED_BITS)
    start = [[value * denominator // witness.denominator for value in axis] for axis in witness.axes]
    current = Witness(permutation, denominator, *start)
    for _ in range(_MAX_NEWTON_STEPS):
        try:
            following = _newton_step(current, gamma)
        except np.linalg.LinAlgError:  # past γ = 6 the Hessian can be singular
            return witness
        if not following.in_cell():
            return witness
        if following == current:
            break
        current = following
    return current


def _newton_step(witness: Witness, gamma: mpq) -> Witness:
    n, one = witness.n, witness.denominator
    exact = evaluate(witness, gamma)
    to_paper_units = gamma / (2 * exact.gradient_scale)
    gradient = [float(entry * to_paper_units) for axis in exact.gradients for entry in axis[1:]]
    points = np.array([[value / one for value in axis] for axis in witness.axes])
    moves = points - np.array(witness.ranks) / n
    steps = np.linalg.solve(hessian(witness.permutation, moves, float(gamma)), gradient).reshape(-1, n - 1)
    axes = (
        [0] + [value - round(step * float(one)) for value, step in zip(axis[1:], along, strict=True)]
        for axis, along in zip(witness.axes, steps.tolist(), strict=True)
    )
    return Witness(witness.permutation, one, *axes)
