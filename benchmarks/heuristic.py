"""The figures of docs/reference/performance.md. Name the tables that you want, or none for all of them."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import numpy as np
from costs import print_table
from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_energy
from torusqmc.heuristics.classes import contenders, good_classes, polish_classes
from torusqmc.heuristics.lattices.plane import good_lattice, lattice_energy
from torusqmc.heuristics.recipes.plane import HEALING_SHARE, PlaneRecipe, SetAnnealer
from torusqmc.heuristics.run import Run
from torusqmc.model.grid import squared_error
from torusqmc.model.space import Space
from torusqmc.propose.search import search_set

_GAMMAS = {"6": mpq(6), "12": mpq(12), "4π²": mpq(4 * np.pi**2)}
_FIBONACCI = (89, 144, 233, 377, 610, 987)
_PROMISE = 0.04


def _timed(function, *arguments, **options):
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def _wce(n, gamma, energy):
    return float(squared_error(n, gamma, energy)) ** 0.5


def _lattice_wce(n, gamma):
    return _wce(n, gamma, lattice_energy(n, good_lattice(n)))


def times() -> None:
    """Search at effort 1, and compare with the best rank-1 lattice."""
    rows = []
    for n in (16, 27, 100, 256, 1024):
        row: dict[str, object] = {"N": n}
        for name, gamma in _GAMMAS.items():
            witness, seconds = _timed(search_set, n, gamma)
            gain = 1 - _wce(n, gamma, exact_energy(witness, gamma)) / _lattice_wce(n, gamma)
            row[f"γ = {name}"] = f"{seconds:.1f} s, {gain:.2%}"
        rows.append(row)
    print_table("Core-seconds at effort 1, and wce under the best lattice's", rows)


def first_call() -> None:
    """Run a fresh process with an empty kernel cache, and then with a full one."""
    script = (
        "import time, gmpy2; from torusqmc.propose.search import search_set;"
        "search_set(256, gmpy2.mpq(12)); print(f'{time.process_time():.1f}')"
    )
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"TORUSQMC_CACHE": folder}
        row: dict[str, object] = {
            cache: subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()
            for cache in ("empty cache", "full cache")
        }
    print_table("Core-seconds of a whole process at N = 256", [row])


def small_efforts() -> None:
    """Count the searches at γ = 12 that end above the best set that any of them finds."""
    gamma, efforts, rows = mpq(12), (0.01, 0.03, 0.1, 0.3), []
    for name, sizes in (("4 … 20", range(4, 21)), ("27", [27]), ("29", [29]), ("31", [31])):
        misses = np.zeros(len(efforts), dtype=int)
        for n in sizes:
            found = [[search_set(n, gamma, seed=seed, effort=e) for seed in range(10)] for e in efforts]
            energies = np.array([[float(exact_energy(w, gamma)) for w in row] for row in found])
            best = min(energies.min(), float(exact_energy(search_set(n, gamma), gamma)))
            misses += (energies > best + 1e-12).sum(axis=1)
        counts = {f"effort {e}": f"{m} of {10 * len(sizes)}" for e, m in zip(efforts, misses, strict=True)}
        rows.append({"N": name, **counts})
    print_table("Misses at γ = 12, over ten seeds", rows)


def _excess(n, energy, curve):
    return n * _wce(n, mpq(6), mpq(energy)) / curve(np.sqrt(np.log(n))) - 1


def _early_excess(n, curve):
    """Run the first stage of `search_set` until it is inside the promise. The whole search can only gain."""

    class StoppingRun(Run):
        def spend(self, work):
            super().spend(work)
            if self.pool.best and _excess(n, self.pool.best.energy, curve) < _PROMISE - 0.001:
                raise StopIteration

    run = StoppingRun(0, PlaneRecipe.unit_budget(n, Space.of(6)), PlaneRecipe.ranking)
    with suppress(StopIteration):
        SetAnnealer(n, run, 1 / 6).heal_cut_lattices(run.after(HEALING_SHARE))
    return _excess(n, run.pool.best.energy, curve)


def fibonacci_curve():
    """Return N·wce of the Fibonacci lattices at γ = 6, as a line in √log N."""
    heights = [n * _lattice_wce(n, mpq(6)) for n in _FIBONACCI]
    return np.polynomial.Polynomial.fit(np.sqrt(np.log(_FIBONACCI)), heights, 1)


def every_size() -> None:
    """Show that every N from 129 to 1024 comes within 4% of the Fibonacci curve at γ = 6."""
    curve = fibonacci_curve()
    lattices = {n: _excess(n, lattice_energy(n, good_lattice(n)), curve) for n in range(129, 1025)}
    early = {n: _early_excess(n, curve) for n, excess in lattices.items() if excess > _PROMISE}
    summary: dict[str, object] = {
        "lattices outside": len(early),
        "worst lattice": f"{max(lattices.values()):.1%} at N = {max(lattices, key=lattices.__getitem__)}",
        "outside after the first stage": sum(excess > _PROMISE for excess in early.values()),
    }
    print_table("Sizes more than 4% above the Fibonacci curve", [summary])


def hard_sizes() -> None:
    """Run the whole search at γ = 6 for sizes whose best lattice is poor."""
    curve = fibonacci_curve()
    rows = [
        {
            "N": n,
            "best lattice": f"{_excess(n, lattice_energy(n, good_lattice(n)), curve):.1%}",
            "search": f"{_excess(n, exact_energy(search_set(n, mpq(6)), mpq(6)), curve):.1%}",
        }
        for n in (150, 228, 420, 516, 656, 942)
    ]
    print_table("Above the Fibonacci curve", rows)


def shipped_sizes() -> None:
    """Time the steps that make and serve a list of classes."""
    rows = []
    for n in (377, 512, 610, 987, 1024):
        classes, annealing = _timed(good_classes, n, keep=16)
        kept, cutting = _timed(contenders, classes)
        witness, polishing = _timed(polish_classes, kept, mpq(6))
        rows.append(
            {
                "N": n,
                "good_classes": f"{annealing:.1f}",
                "contenders": f"{cutting:.2f}",
                "classes kept": len(kept),
                "polish_classes": f"{polishing:.2f}",
                "above the curve": f"{_excess(n, exact_energy(witness, mpq(6)), fibonacci_curve()):.2%}",
            }
        )
    print_table("Core-seconds for 16 classes", rows)


def large_lattices() -> None:
    """Time `good_lattice`, whose slowest sizes are primes."""
    rows = [{"N": n, "core-seconds": f"{_timed(good_lattice, n)[1]:.1f}"} for n in (2**16, 2**20 - 3, 2**20)]
    print_table("A good lattice", rows)


if __name__ == "__main__":
    tables = (times, first_call, small_efforts, every_size, hard_sizes, shipped_sizes, large_lattices)
    for table in tables:
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
