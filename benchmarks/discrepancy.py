"""Markdown tables: the squared wrap-around discrepancy beside SciPy's, and the plane at each smoothness."""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from torusqmc import wce, wrap_around_discrepancy
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.model.space import Space

# Rank-1 lattices, since an even set has a small discrepancy and so loses the most digits.
LATTICES = [
    (21, (1, 13)),
    (1597, (1, 987)),
    (10_946, (1, 6765)),
    (100_000, (1, 38_197)),
    (1597, (1, 387, 605)),
    (10_007, (1, 544, 5733)),
    (1597, tuple(pow(43, power, 1597) for power in range(10))),
]
SMOOTH_LATTICES = [Lattice(2**10, (1, 275)), Lattice(2**16, (1, 25_015))]
SHIFT = 0.3819660112501051  # a multiple of 2⁻⁵³: it gives the coordinates all their bits, and rounds none
MAX_DIGITS = 15
REPEAT_SECONDS = 2


def exact_square(n: int, generators: tuple[int, ...]) -> Fraction:
    """Return WD² of a lattice from its definition. Its differences are its own points."""
    factors = [3 * n * n - 2 * a * (n - a) for a in range(n)]
    total = sum(math.prod(factors[i * generator % n] for generator in generators) for i in range(n))
    return Fraction(total, n * (2 * n * n) ** len(generators)) - Fraction(4, 3) ** len(generators)


def measure(
    function: Callable[[NDArray[np.float64]], float], points: NDArray[np.float64], exact: Fraction
) -> str:
    """Return two cells: the least processor time of up to five calls, and the correct digits."""
    seconds: list[float] = []
    while len(seconds) < 5 and sum(seconds) < REPEAT_SECONDS:
        start = time.process_time()
        value = function(points)
        seconds.append(time.process_time() - start)
    error = max(abs(Fraction(value) / exact - 1), Fraction(1, 10**MAX_DIGITS))
    return f"{min(seconds):.2g} | {max(0, math.floor(-math.log10(error)))}"


def main() -> None:
    """Print both tables."""
    beside_scipy()
    print()
    by_smoothness()


def by_smoothness() -> None:
    print("| N | smoothness | s | correct digits |")
    print("| ---: | ---: | ---: | ---: |")
    for lattice in SMOOTH_LATTICES:
        points = (lattice.points() - SHIFT) % 1
        for smoothness in (1, 2, 3):
            exact = lattice.exact_squared_error(Space.of(1, 2, smoothness))
            cells = measure(partial(wce, smoothness=smoothness, squared=True), points, exact)
            print(f"| {lattice.n:,} | {smoothness} | {cells} |", flush=True)


def beside_scipy() -> None:
    print("| d | N | torusqmc, s | correct digits | SciPy, s | correct digits |")
    print("| ---: | ---: | ---: | ---: | ---: | ---: |")
    for n, generators in LATTICES:
        points, exact = np.outer(np.arange(n), generators) % n / n, exact_square(n, generators)
        ours = measure(lambda sample: wrap_around_discrepancy(sample, squared=True), points, exact)
        scipys = measure(lambda sample: qmc.discrepancy(sample, method="WD"), points, exact)
        print(f"| {len(generators)} | {n:,} | {ours} | {scipys} |", flush=True)


if __name__ == "__main__":
    main()
