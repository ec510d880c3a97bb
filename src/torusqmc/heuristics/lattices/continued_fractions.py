"""A quick rank of the plane's lattices, of many sizes at once."""

import numpy as np

from torusqmc.heuristics.arrays import Floats, Ints


def convergent_sums(generators: Ints, sizes: int | Ints) -> Floats:
    """Return Σ (N/(h₁h₂))² over the dual vectors h that the convergents of each g/N give.

    These are the largest terms of the lattice's energy. A large partial quotient makes a large term.
    """
    sums, live = np.zeros(len(generators)), np.arange(len(generators))
    dividend, remainder = np.broadcast_to(sizes, generators.shape), generators
    earlier, denominator = np.zeros_like(generators), np.ones_like(generators)
    while len(live):
        sums[live] += 1 / np.square(denominator * remainder, dtype=np.float64)  # h₁h₂ ≤ N
        quotient, following = dividend // remainder, dividend % remainder
        going_on = following > 0
        earlier, denominator = denominator[going_on], (earlier + quotient * denominator)[going_on]
        live, dividend, remainder = live[going_on], remainder[going_on], following[going_on]
    return sums * np.square(sizes, dtype=np.float64)
