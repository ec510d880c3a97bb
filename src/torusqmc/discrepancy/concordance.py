"""For each point of the plane, an exact sum over those that precede it on both axes or follow it on both."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.inputs import Integers, Numerators, blocks

Words = NDArray[np.int64]

# Long integers are summed a limb at a time. Such a sum stays under 3·MAX_POINTS·2³², which fits int64.
LIMB = np.dtype(">u4")
LIMB_BITS = 8 * LIMB.itemsize
WORDS_AT_ONCE = 2**14  # a small set's limbs go together, which saves calls


class Concordance:
    """The order in y of points that are numbered in the order of x. A sum costs O(N log N).

    A pair counts at the top bit in which its ranks in y differ. So the points are split by one bit after
    another: those that share the higher bits stand together, in the order of x.
    """

    def __init__(self, by_y: NDArray[np.intp]) -> None:
        places = np.arange(len(by_y))
        self._by_y, self._ranks = by_y, np.empty_like(by_y)
        self._ranks[by_y] = places
        self._levels = []
        current = self._ranks
        for bit in reversed(range((len(by_y) - 1).bit_length())):
            split = (current >> bit).argsort(kind="stable")
            current = current[split]
            # After the split, the lower points that came before an upper one fill its group up to `stop`.
            start = places >> (bit + 1) << (bit + 1)
            stop = start + ((places >> bit) & 1) * (split - places + (1 << bit))
            self._levels.append((2 << bit, split.astype(np.int32), stop.astype(np.int32)))

    def counts(self) -> Words:
        """Return the sums for weights of 1."""
        counts: Words = self._word_sums(np.ones((1, len(self._ranks)), np.int64))[0]
        return counts

    def sums(self, weights: Iterable[Numerators], bits: int) -> Iterator[Integers]:
        """Take the points' weights in `blocks`, each in [0, 2^bits), and return their sums likewise."""
        n, filled = len(self._ranks), -(-bits // LIMB_BITS)
        size = LIMB.itemsize * (filled + 1)  # one more limb holds any sum
        limbs = np.empty((n, filled + 1), LIMB)
        for rows, block in zip(blocks(limbs), weights, strict=True):
            joined = b"".join([weight.to_bytes(size) for weight in block.tolist()])
            rows[:] = np.frombuffer(joined, LIMB).reshape(rows.shape)
        carry, step = np.zeros(n, np.int64), max(1, WORDS_AT_ONCE // n)
        rising = limbs.T[:0:-1]  # the filled limbs, from the lowest up
        for start in range(0, filled, step):
            some = rising[start : start + step]
            for limb, sums in zip(some, self._word_sums(some.astype(np.int64, order="C")), strict=True):
                carry += sums
                limb[:] = carry & (2**LIMB_BITS - 1)
                carry >>= LIMB_BITS
        limbs[:, 0] = carry
        for packed in blocks(limbs.view(f"V{size}").ravel()):
            yield np.fromiter(map(int.from_bytes, packed.tolist()), object, len(packed))

    def _word_sums(self, weights: Words) -> Words:
        """Return the sums for each row of weights."""
        left = weights.cumsum(1)  # here and in `below` a point counts itself
        below = weights.take(self._by_y, 1).cumsum(1).take(self._ranks, 1)
        return 2 * self._left_and_below(weights) - left - below + left[:, -1:] + weights

    def _left_and_below(self, weights: Words) -> Words:
        rows, n = weights.shape
        sums, before = np.zeros((rows, n), np.int64), np.zeros((rows, n + 1), np.int64)
        for group, split, stop in self._levels:
            weights, sums = weights.take(split, 1), sums.take(split, 1)
            weights.cumsum(1, out=before[:, 1:])
            sums += before.take(stop, 1)
            sums -= before[:, :n:group].repeat(group, 1)[:, :n]
        return sums.take(self._ranks, 1)
