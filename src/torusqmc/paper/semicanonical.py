"""The paper's semi-canonical permutations: tested, listed, and counted without listing."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.model.symmetry import Permutation, inverse

MAX_COUNTED_SIZE = 16  # every partial count is at most 15!, which a float holds exactly
MAX_LISTED_SIZE = 10

# The open positions in rising order, each with a bit mask of the values that it may still take.
Choices = tuple[tuple[int, int], ...]


def distance(n: int, a: int, b: int) -> int:
    """Return the paper's d(a, b), the distance on a cycle of length N."""
    return min((a - b) % n, (b - a) % n)


def is_normalized(permutation: Sequence[int]) -> bool:
    """Test conditions (i) to (iii) of the paper's Definition 1.

    Condition (ii) needs σ(2). The definition supplies σ(N) = 0 and no more, so nothing meets it at N = 1.
    """
    n, closed = len(permutation), (*permutation, 0)
    return (
        n >= 2
        and closed[0] == 0
        and distance(n, closed[1], closed[2]) <= distance(n, 0, closed[n - 1])
        and all(distance(n, closed[i], closed[i + 1]) >= closed[1] for i in range(n))
    )


def is_semi_canonical(permutation: Sequence[int]) -> bool:
    """Test Definition 1, with condition (iv) read as σ ≤ σ⁻¹, as the paper's Table 1 reads it.

    >>> is_semi_canonical((0, 2, 4, 1, 3)), is_semi_canonical((0, 3, 1, 4, 2))
    (True, False)
    """
    return is_normalized(permutation) and tuple(permutation) <= inverse(permutation)


def list_semi_canonical(n: int) -> Iterator[Permutation]:
    """Yield every semi-canonical permutation, in rising order."""
    _check_size(n, MAX_LISTED_SIZE, "listed")
    prefixes: list[Permutation] = [(0, first) for first in range(1, n // 2 + 1)]
    for _ in range(n - 2):  # condition (iii) rules out most permutations by a prefix
        prefixes = [
            (*prefix, value)
            for prefix in prefixes
            for value in range(1, n)
            if value not in prefix and distance(n, prefix[-1], value) >= prefix[1]
        ]
    return filter(is_semi_canonical, prefixes)


def count_reached_classes(n: int) -> int:
    """Return the number of classes that have a semi-canonical member."""
    members = np.array(list(list_semi_canonical(n)), dtype=np.int64).reshape(-1, n)
    # The least image names the class. Read as a number in base N, it is found for all members at once.
    places = n ** np.arange(n - 1, -1, -1)
    names = members @ places
    for swapped in (members, members.argsort(axis=1)):
        for ranks in (swapped, swapped[:, ::-1]):
            for start in range(n):
                shifted = np.roll(ranks, -start, axis=1)
                for sign in (1, -1):
                    names = np.minimum(names, (sign * (shifted - shifted[:, :1]) % n) @ places)
    return len(set(names.tolist()))


def count_semi_canonical(n: int) -> int:
    """Count the paper's semi-canonical permutations of N, without listing them.

    Parameters
    ----------
    n : int
        The number of points, from 1 to 16.

    Returns
    -------
    int
        Their exact number, which the paper calls |C_N|.

    Raises
    ------
    TorusError
        If `n` is out of range.

    Examples
    --------
    >>> count_semi_canonical(9)
    1862
    """
    _check_size(n, MAX_COUNTED_SIZE, "counted")
    return sum(_Counter(n, least_step).total() for least_step in range(1, n // 2 + 1))


def _check_size(n: int, limit: int, verb: str) -> None:
    if not 1 <= n <= limit:
        raise TorusError(f"semi-canonical permutations are {verb} for N from 1 to {limit}, not {n}")


class _Counter:
    """Counts the semi-canonical permutations with σ(1) = `least_step`."""

    def __init__(self, n: int, least_step: int) -> None:
        self.n, self.least_step = n, least_step
        self.distances = np.array([[distance(n, a, b) for b in range(n)] for a in range(n)])
        self.may_follow = (self.distances >= least_step).astype(np.float64)
        self.far_from = [_mask(row) for row in self.may_follow]
        self.known: dict[Choices, int] = {}

    def total(self) -> int:
        """Split on d(σ(1), σ(2)), which turns condition (ii) into limits on single positions."""
        n, total = self.n, 0
        for second_step in range(self.least_step, n // 2 + 1):
            allowed = [1, 1 << self.least_step] + [(1 << n) - 1] * (n - 2)
            allowed[2 % n] &= _mask(self.distances[self.least_step] == second_step)
            allowed[n - 1] &= _mask(self.distances[0] >= second_step)
            total += self.not_above_inverse(self.pair_off(tuple(enumerate(allowed)), 0, 0))
        return total

    def not_above_inverse(self, choices: Choices) -> int:
        """Count the completions with σ ≤ σ⁻¹, given that σ and σ⁻¹ agree off the open positions."""
        if not choices:
            return 1
        if not all(values for _, values in choices):
            return 0
        if choices not in self.known:
            self.known[choices] = sum(self.branches(choices))
        return self.known[choices]

    def branches(self, choices: Choices) -> Iterator[int]:
        """Yield the counts for each value a = σ(i) at the first open position i."""
        first, first_values = choices[0]
        for value, its_values in choices:
            if not first_values >> value & 1:
                continue
            # σ⁻¹(i) = a: still a tie. Swapping neighbours i and i + 1 makes a step of length 1.
            if its_values >> first & 1 and (value != first + 1 or self.least_step == 1):
                yield self.not_above_inverse(self.pair_off(choices, first, value))
            # σ⁻¹(i) > a: condition (iv) is settled, and the value i must come after position a.
            if first < value < choices[-1][0]:
                rest = ((p, values if p > value else values & ~(1 << first)) for p, values in choices[1:])
                yield self.completions(((first, 1 << value), *rest))

    def pair_off(self, choices: Choices, a: int, b: int) -> Choices:
        """Set σ(a) = b and σ(b) = a, and hand what that forbids to the positions left open."""
        limits = [~(1 << a | 1 << b)] * self.n
        for position, value in ((a, b), (b, a)):
            for neighbour in (position - 1, position + 1):
                limits[neighbour % self.n] &= self.far_from[value]
        return tuple((p, values & limits[p]) for p, values in choices if p != a and p != b)

    def completions(self, choices: Choices) -> int:
        """Count all completions, by dynamic programming over (set of values used, last value)."""
        positions, masks = np.array(choices).T  # the open values are the open positions
        allowed = (masks[:, None] >> positions & 1).astype(np.float64)  # floats multiply much faster
        if self.least_step == 1:
            return _arrangements(allowed)
        may_follow = self.may_follow[positions[:, None], positions]
        ways = np.diag(allowed[0])
        for step, layer in enumerate(_subset_layers(len(positions)), start=1):
            adjacent = positions[step] == positions[step - 1] + 1
            onward = ways @ may_follow if adjacent else ways.sum(axis=1, keepdims=True)
            ways = (onward * allowed[step]).take(layer.parent_entries) * layer.members
        return int(ways.sum())


def _arrangements(allowed: NDArray[np.float64]) -> int:
    """Count the completions where any value may follow any other, so that the last value is not needed."""
    ways = allowed[0]
    for step, layer in enumerate(_subset_layers(len(allowed)), start=1):
        ways = (ways.take(layer.parents) * layer.members) @ allowed[step]
    return int(ways.sum())


def _mask(flags: NDArray[np.generic]) -> int:
    return sum(1 << int(value) for value in np.flatnonzero(flags))


class _Layer(NamedTuple):
    """The sets S of one size. Each array has a row for each S and a column for each value v."""

    members: NDArray[np.float64]  # 1 if v is in S, else 0
    parents: NDArray[np.int64]  # the row of S − {v} a layer down
    parent_entries: NDArray[np.int64]  # the flat index of that row and column v


@cache
def _subset_layers(size: int) -> list[_Layer]:
    """Return the layers of the sets of 2, 3, … of `size` values."""
    bits = 1 << np.arange(size)
    counts = np.bitwise_count(np.arange(1 << size))
    row = np.zeros(1 << size, dtype=np.int64)
    layers = []
    for count in range(1, size + 1):
        subsets = np.flatnonzero(counts == count)[:, None]
        members = subsets & bits > 0
        parents = row[subsets ^ bits] * members
        layers.append(_Layer(members.astype(np.float64), parents, parents * size + np.arange(size)))
        row[subsets[:, 0]] = np.arange(len(subsets))
    return layers[1:]
