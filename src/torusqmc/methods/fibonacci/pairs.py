"""The pair rule with its budget shared out (docs/theory/fibonacci.md, Lemma 26)."""

from collections.abc import Callable, Iterator

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.model.grid import on_the_grid
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.model.symmetry import Permutation, lattice

WHOLE_BUDGET = 2**32  # the unit of cost is the budget over this, so a prefix's cost times N is under 2⁶²
MAX_PREFIXES = 100_000
_NEAREST = 8  # the last few values of a prefix rule out most of its children

Costs = NDArray[np.int64]


def pair_costs(n: int, cost: Callable[[int, int], mpq], budget: mpq) -> Costs:
    """Tabulate a cost that is even and symmetric in both differences, rounded down and cut off."""
    if not (n <= MAX_BEST_KNOWN_SIZE and budget > 0):
        raise TorusError(f"the pair rule needs a positive budget and N ≤ {MAX_BEST_KNOWN_SIZE}")
    return on_the_grid(n, lambda a, b: min(WHOLE_BUDGET, max(0, cost(a, b) * WHOLE_BUDGET // budget)))


def leaves_only(own: Permutation, costs: Costs) -> bool:
    """Tell whether only images of this lattice pass. Shifts keep it, and the rest negate or invert g."""
    n, generator = len(own), own[1]
    images = {lattice(n, sign * pow(generator, power, n)) for sign in (1, -1) for power in (1, -1)}
    return all(each in images for each in cheap_permutations(costs))


def cheap_permutations(costs: Costs) -> Iterator[Permutation]:
    """Yield every σ with σ₀ = 0 of which each prefix of j values spends at most j/N of the budget."""
    n = len(costs)
    waiting = [(np.zeros(1, np.intp), 0)]
    for _ in range(MAX_PREFIXES):
        prefix, spent = waiting.pop()
        length = len(prefix)
        if length == n:
            yield tuple(prefix.tolist())
        limit = WHOLE_BUDGET * (length + 1) // (2 * n)  # each pair counts in both orders
        values = np.delete(np.arange(n), prefix)
        for nearest in (prefix[-_NEAREST:], prefix):
            distances = np.arange(len(nearest), 0, -1)
            totals = spent + costs[distances, abs(values[:, None] - nearest)].sum(axis=1)
            values, totals = values[totals <= limit], totals[totals <= limit]
        waiting += [(np.append(prefix, value), total) for value, total in zip(values, totals, strict=True)]
        if not waiting:
            return
    raise TorusError(f"the floor of N = {n} leaves more than {MAX_PREFIXES:,} prefixes")
