"""The plane's classes, as Lemma 22 needs them for the projections of a cell. The plane's own walk lists them.

A permutation is a row of N bytes. Its key is the number with these digits in base N, which is under 2⁴⁹.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ..walk.grid_sums import q_table, slope_table
from ..walk.leaves import least_members, screen_sums
from ..walk.nodes import walk_below
from ..walk.rules import variance_rules

MAX_UNMERGED = 2**22  # the walk meets a class several times, so its keys are merged now and then


@dataclass(frozen=True)
class PlaneClasses:
    """Classes by rising grid sum, and by their least member among equals. An index is a position."""

    members: np.ndarray  # the least ones
    grid_sums: np.ndarray


@lru_cache(maxsize=1)  # the shards of a plan share the list
def projection_classes(n: int, greatest_total: int) -> PlaneClasses:
    """Lemma 22.2: list the classes that can stand at α or β. They have S₀ + 2S ≤ R̄, and so 3S₀ ≤ R̄."""
    lowest = classes_up_to(n, greatest_total // 3)
    if len(lowest.members) == 0:
        return lowest
    return classes_up_to(n, (greatest_total - int(lowest.grid_sums[0])) // 2)


def classes_up_to(n: int, grid_sum: int) -> PlaneClasses:
    """Lemmas 2 and 6: list every class whose grid sum is at most this one."""
    rules = variance_rules(n, Fraction(grid_sum + n * n, 144 * n**4))
    keys = [np.zeros(0, np.int64)]
    unmerged = 0
    for stretch in walk_below([(0,)], rules):
        keys.append(keys_of(least_members(stretch.leaves)))
        unmerged += len(stretch.leaves)
        if unmerged > MAX_UNMERGED:
            keys = [distinct(np.concatenate(keys))]
            unmerged = 0
    members = permutations_of(distinct(np.concatenate(keys)), n)
    grid_sums, _ = screen_sums(members, q_table(n), slope_table(n))
    order = np.argsort(grid_sums, kind="stable")
    order = order[grid_sums[order] <= grid_sum]
    return PlaneClasses(members=members[order], grid_sums=grid_sums[order])


def distinct(keys: np.ndarray) -> np.ndarray:
    """Return each key once, in increasing order. For millions this is quicker than `np.unique`."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]


def keys_of(permutations: np.ndarray) -> np.ndarray:
    """Return the key of each row. Keys rise in the lexicographic order."""
    n = permutations.shape[1]
    return permutations @ n ** np.arange(n - 1, -1, -1, dtype=np.int64)


def permutations_of(keys: np.ndarray, n: int) -> np.ndarray:
    """Return the row of each key."""
    permutations = np.zeros((len(keys), n), np.uint8)
    for i in range(n):
        permutations[:, i] = keys // n ** (n - 1 - i) % n
    return permutations


def first_members(members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Lemma 22.2: return the distinct σ of some classes, in order, and the index of each one's class."""
    inverses = np.argsort(members, axis=1).astype(np.uint8)
    both = np.stack([members, inverses], axis=1)
    wanted = np.ones((len(members), 2), np.bool_)
    wanted[:, 1] = (members != inverses).any(axis=1)
    classes, _ = np.nonzero(wanted)
    return both[wanted], classes


def second_members(members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Lemma 22.2: return the distinct τ of some classes, and the index of each one's class."""
    n = members.shape[1]
    images = images_of(members)
    wanted = 2 * images[:, :, min(1, n - 1)] <= n  # for N = 1 this holds for all
    classes, _ = np.nonzero(wanted)
    images = images[wanted]
    _, first = np.unique(keys_of(images), return_index=True)  # different classes share no image
    return images[first], classes[first]


def images_of(members: np.ndarray) -> np.ndarray:
    """Return the 8N images of each permutation."""
    count, n = members.shape
    sigma = members.astype(np.int8)
    inverse = np.argsort(members, axis=1).astype(np.int8)
    rows = np.stack([sigma, sigma[:, ::-1], inverse, inverse[:, ::-1]], axis=1)
    shifted = rows[:, :, np.add.outer(range(n), range(n)) % n].reshape(count, 4 * n, n)
    from_zero = shifted - shifted[:, :, :1]
    return (np.concatenate([from_zero, -from_zero], axis=1) % n).astype(np.uint8)
