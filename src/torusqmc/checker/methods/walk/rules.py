"""Which prefixes are live (Lemmas 6 and 7), as tables of integers. The cover and the replay share them."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ...checks.floor import gap_of
from ...checks.spline import gap_on_the_grid, unfold
from ...formats.floor import Floor
from .grid_sums import q_table
from .tree import Tree

NO_LIMIT = 2**62
PAIR_UNIT = 2**40


@dataclass(frozen=True)
class Rules:
    """The tests of `cover`. A prefix of j values that ends in b passes them if all three hold:

    1. allowed[j, b];
    2. Wⱼ ≤ w_limit[j];
    3. the costs of its pairs add up to at most pair_limit.
    """

    n: int
    allowed: np.ndarray
    q_prime: np.ndarray  # q_prime[a, b] is q′(a − b)
    w_limit: np.ndarray
    pair_cost: np.ndarray  # by the distance of the positions, and that of the values
    pair_limit: int


def rules_of(tree: Tree) -> Rules:
    """Return a plan's tests. A rule that the plan does not use gets a limit that nothing reaches."""
    pruning = tree.pruning
    if pruning is None:
        return variance_rules(tree.plan.n, None)
    rules = variance_rules(tree.plan.n, pruning.threshold)
    if not pruning.pair_rule:
        return rules
    pair_limit = math.floor(PAIR_UNIT * (pruning.threshold - pruning.floor.claim.bound))
    pair_limit = max(-1, min(pair_limit, NO_LIMIT))  # no cost is negative, so this changes no test
    return replace(rules, pair_cost=pair_costs(pruning.floor), pair_limit=pair_limit)


def variance_rules(n: int, threshold: Fraction | None) -> Rules:
    """Lemma 6: return tests that pass a member of each class whose grid energy is within the threshold."""
    w_limit = np.full(n + 2, NO_LIMIT, np.int64)
    if threshold is not None:
        w_limit[:n] = variance_limits(n, threshold)
    return Rules(
        n=n,
        allowed=allowed_values(n),
        q_prime=q_table(n) + 3 - 3 * n * np.eye(n, dtype=np.int64),
        w_limit=w_limit,
        pair_cost=np.zeros((n, n), np.int64),
        pair_limit=NO_LIMIT,
    )


def allowed_values(n: int) -> np.ndarray:
    """`cover`, test 1 (Lemma 6): σ₀ = 0 and 2σ₁ ≤ N. Row j is for the j-th value, which is σ_{j−1}."""
    values = np.arange(n)
    allowed = np.ones((n + 2, n), np.bool_)
    allowed[1] = values == 0
    allowed[2] = 2 * values <= n
    return allowed


def variance_limits(n: int, threshold: Fraction) -> list[int]:
    """`cover`, test 2 (Lemma 6): the greatest Wⱼ that the variance rule lets pass, for each j < N."""
    greatest_grid_sum = math.floor(144 * n**4 * threshold - n * n)
    room = greatest_grid_sum - 3 * n * n * (n * n - 1)
    return [(j + 1) ** 2 * room // (12 * n * n) for j in range(n)]


def pair_costs(floor: Floor) -> np.ndarray:
    """`cover`, test 3 (Lemma 7): 2·⌊2⁴⁰·c(a/N, b/N)⌋, for 0 ≤ a, b < N."""
    values, denominator = gap_on_the_grid(gap_of(floor))
    costs = 2 * (PAIR_UNIT * values // denominator)
    return unfold(costs.astype(np.int64), range(floor.n), floor.n)
