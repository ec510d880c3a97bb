"""Markdown tables: the discrepancies beside SciPy's, the plane at each smoothness, and exact designs."""

import math
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

import torusqmc
from torusqmc import wce, wrap_around_discrepancy
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.discrepancy.pairs import exact_squared_error
from torusqmc.model.measures import MEASURES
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
CLOSED_LATTICES = [(10_946, (1, 6765)), (1597, (1, 387, 605)), (5003, (1, 1850, 1476))]
DESIGNS = [(16, 2, 32), (256, 2, 512), (256, 16, 512), (1024, 32, 2**30)]  # N, d and the denominator
SHIFT = 0.3819660112501051  # a multiple of 2⁻⁵³: it gives the coordinates all their bits, and rounds none
MAX_DIGITS = 15
REPEAT_SECONDS = 2


def exact_square(n: int, generators: tuple[int, ...]) -> Fraction:
    """Return WD² of a lattice from its definition. Its differences are its own points."""
    factors = [3 * n * n - 2 * a * (n - a) for a in range(n)]
    total = sum(math.prod(factors[i * generator % n] for generator in generators) for i in range(n))
    return Fraction(total, n * (2 * n * n) ** len(generators)) - Fraction(4, 3) ** len(generators)


def timed(call: Callable[[], float | Fraction]) -> tuple[float, float | Fraction]:
    """Return the least processor time of up to five calls, and the value."""
    seconds: list[float] = []
    while len(seconds) < 5 and sum(seconds) < REPEAT_SECONDS:
        start = time.process_time()
        value = call()
        seconds.append(time.process_time() - start)
    return min(seconds), value


def measure(
    function: Callable[[NDArray[np.float64]], float], points: NDArray[np.float64], exact: Fraction
) -> str:
    """Return two cells: the time and the correct digits."""
    seconds, value = timed(partial(function, points))
    error = max(abs(Fraction(value) / exact - 1), Fraction(1, 10**MAX_DIGITS))
    return f"{seconds:.2g} | {max(0, math.floor(-math.log10(error)))}"


def main() -> None:
    """Print the tables."""
    beside_scipy()
    print()
    by_smoothness()
    print()
    closed_measures()
    print()
    exact_designs()


def closed_measures() -> None:
    print("| measure | d | N | torusqmc, s | correct digits | SciPy, s | correct digits |")
    print("| --- | ---: | ---: | ---: | ---: | ---: | ---: |")
    for name in ("CD", "MD", "L2-star", "extreme-L2"):
        function = partial(getattr(torusqmc, f"{MEASURES[name].key}_discrepancy"), squared=True)
        for n, generators in CLOSED_LATTICES:
            centres = 2 * (np.outer(np.arange(n), generators) % n) + 1
            exact = exact_squared_error(centres, 2 * n, Space.of_measure(MEASURES[name], len(generators)))
            ours = measure(function, centres / (2 * n), exact)
            scipys = (
                "| "
                if name == "extreme-L2"
                else measure(partial(scipy_square, name), centres / (2 * n), exact)
            )
            print(f"| {name} | {len(generators)} | {n:,} | {ours} | {scipys} |", flush=True)


def scipy_square(name: str, points: NDArray[np.float64]) -> float:
    return float(qmc.discrepancy(points, method=name) ** (2 if name == "L2-star" else 1))


def exact_designs() -> None:
    print("| N | d | denominator | exact MD², s |")
    print("| ---: | ---: | ---: | ---: |")
    for n, dimension, denominator in DESIGNS:
        numerators = np.random.default_rng(0).integers(0, denominator, (n, dimension)) | 1
        space = Space.of_measure(MEASURES["MD"], dimension)
        seconds, _ = timed(partial(exact_squared_error, numerators, denominator, space))
        print(f"| {n:,} | {dimension} | {denominator:,} | {seconds:.2g} |", flush=True)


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
