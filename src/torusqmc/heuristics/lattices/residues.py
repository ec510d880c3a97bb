"""The residues mod N in an order in which multiplying by a unit is a cyclic shift (Nuyens and Cools).

The residues k with N/gcd(k, N) = M are N/M times the units mod M, and those are a product of cycles. So a sum
over k of p(k)·ω(k·z), for all units z at once, is one circular correlation for each divisor M of N.
"""

from collections.abc import Iterator, Sequence
from math import isqrt, prod
from typing import Any, NamedTuple

import numpy as np
import scipy  # which loads scipy.fft at its first use
from numpy.typing import NDArray

from torusqmc.heuristics.arrays import Floats, Ints

_SLOW_FACTOR = 100  # a transform whose length has a larger prime factor is slower than a padded one

Spectra = list[NDArray[np.complex128]]


class Cycle(NamedTuple):
    generator: int
    order: int


class Block(NamedTuple):
    """The residues of one divisor. Each stands for `repeats` of them: itself, and mostly its negative."""

    modulus: int
    place: slice
    shape: tuple[int, ...]
    padded: tuple[int, ...]
    repeats: int


class Residues:
    """`values` has the residues block after block, and `units` each candidate for a generator, up to sign."""

    def __init__(self, n: int) -> None:
        self.n, self._primes = n, prime_factors(n)
        cycles, parts, start = _cycles(n), [], 0
        self.blocks: list[Block] = []
        for modulus in _divisors(n):
            shape = tuple(_period(cycle, modulus, up_to_sign=len(cycles) == 1) for cycle in cycles)
            units = np.ones((), dtype=np.int64)
            for cycle, length in zip(cycles, shape, strict=True):
                units = units[..., None] * _powers(cycle.generator, length, modulus) % modulus
            parts.append(units.ravel() * (n // modulus))
            primes = [prime for prime in self._primes if modulus % prime == 0]
            totient = modulus // prod(primes) * prod(prime - 1 for prime in primes)
            place, start = slice(start, start + units.size), start + units.size
            padded = (*shape[:-1], _padded(shape[-1]))
            self.blocks.append(Block(modulus, place, shape, padded, totient // units.size))
        self.values = np.concatenate(parts)
        self.units = np.maximum(1, np.minimum(parts[-1], n - parts[-1]))

    def fixed_spectra(self, kernel: Floats) -> Spectra:
        """Transform ω, an even function given on `values`."""
        spectra = []
        for block in self.blocks:
            values = kernel[block.place].reshape(block.shape) * block.repeats
            if block.padded != block.shape:
                values = np.concatenate([values, values[..., :-1]], axis=-1)
            spectra.append(scipy.fft.rfftn(values, block.padded))
        return spectra

    def moving_spectra(self, product: Floats) -> Spectra:
        """Transform p, likewise."""
        spectra = [
            scipy.fft.rfftn(product[each.place].reshape(each.shape), each.padded) for each in self.blocks
        ]
        return [np.conjugate(spectrum, out=spectrum) for spectrum in spectra]

    def correlations(self, pairs: Sequence[tuple[Spectra, Spectra]]) -> list[Floats]:
        """Return, for each block, Σ p(k)·ω(k·z) at its units z, added over the pairs of p and ω.

        Each block also takes in some lower ones. So the last has the sum over all residues, and if N is a
        power of a prime, each has the sum of the lattice whose size is its modulus.
        """
        sums: dict[int, Floats] = {}
        for index, block in enumerate(self.blocks):
            first, *others = pairs
            spectrum = first[0][index] * first[1][index]
            for moving, fixed in others:
                spectrum += moving[index] * fixed[index]
            whole = scipy.fft.irfftn(spectrum, block.padded, overwrite_x=True)
            sums[block.modulus] = np.ascontiguousarray(whole[..., : block.shape[-1]])
        for modulus in list(sums)[:-1]:
            prime = next(prime for prime in self._primes if self.n // modulus % prime == 0)
            add_periodically(sums[modulus * prime], sums[modulus])
        return list(sums.values())


def add_periodically(whole: NDArray[Any], period: NDArray[Any]) -> None:
    """Add copies of `period` side by side to a contiguous array, in place."""
    lengths = zip(whole.shape, period.shape, strict=True)
    folded = whole.reshape([count for long, short in lengths for count in (long // short, short)])
    folded += period.reshape([count for short in period.shape for count in (1, short)])


def prime_factors(n: int) -> list[int]:
    """Return the primes that divide a number.

    >>> prime_factors(360)
    [2, 3, 5]
    """
    primes, trial = [], 2
    while trial * trial <= n:
        if n % trial == 0:
            primes.append(trial)
            while n % trial == 0:
                n //= trial
        trial += 1
    return [*primes, n] if n > 1 else primes


def _divisors(n: int) -> list[int]:
    return sorted({each for low in range(1, isqrt(n) + 1) if n % low == 0 for each in (low, n // low)})


def _cycles(n: int) -> list[Cycle]:
    """Return independent cycles that give every unit up to its sign, with the longest last."""
    cycles = list(_all_cycles(n))
    signed = next((cycle for cycle in cycles if cycle.order % 4 == 2), None)
    if signed:  # −1 is no square in this cycle, so its squares leave out just one of each z and −z
        cycles[cycles.index(signed)] = Cycle(signed.generator**2 % n, signed.order // 2)
    return sorted((each for each in cycles if each.order > 1), key=lambda each: each.order) or [Cycle(1, 1)]


def _all_cycles(n: int) -> Iterator[Cycle]:
    for prime in prime_factors(n):
        power = prime
        while n % (power * prime) == 0:
            power *= prime
        if prime == 2:
            own = [Cycle(power - 1, 2), Cycle(5, power // 4)] if power > 2 else []
        else:
            order = power - power // prime
            roots = (Cycle(root, order) for root in range(2, power) if root % prime)
            own = [next(root for root in roots if _period(root, power, up_to_sign=False) == order)]
        rest = n // power
        for generator, order in own:  # lifted to be 1 modulo the rest of N
            yield Cycle((1 + (generator - 1) * rest * pow(rest, -1, power)) % n, order)


def _period(cycle: Cycle, modulus: int, *, up_to_sign: bool) -> int:
    ones, period = {1 % modulus, -1 % modulus} if up_to_sign else {1 % modulus}, cycle.order
    for prime in prime_factors(cycle.order):
        while period % prime == 0 and pow(cycle.generator, period // prime, modulus) in ones:
            period //= prime
    return period


def _powers(base: int, count: int, modulus: int) -> Ints:
    powers = np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.concatenate([powers, powers * pow(base, len(powers), modulus) % modulus])
    return powers[:count]


def _padded(length: int) -> int:
    is_slow = max(prime_factors(length), default=1) > _SLOW_FACTOR
    return int(scipy.fft.next_fast_len(2 * length - 1, real=True)) if is_slow else length
