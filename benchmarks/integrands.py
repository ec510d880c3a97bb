"""`integrate` and our sets beside Sobol' points and QMCPy (docs/reference/results.md and performance.md).

All parts take about 5 minutes. `make qmcpy` installs QMCPy, without which its columns are left out.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
from costs import ROOT, print_table
from designs import WRAP_AROUND, points_of
from genz import CONTINUOUS, FAMILIES, Problem, asian_call, genz, keister
from matplotlib.figure import Figure
from scipy.special import i0
from scipy.stats import gmean, qmc

from torusqmc import integrate, optimal_points
from torusqmc.heuristics.driver import find_set
from torusqmc.model.space import Space
from torusqmc.plotting import POINT_COLOUR

try:
    import qmcpy
except ImportError:
    qmcpy = None

_DIMENSIONS, _SIZES = range(2, 9), [2**power for power in range(8, 15)]
_COPIES, _MEMBERS = 8, 10
_OURS, _GROWN, _SOBOL, _ONE_SOBOL, _QMCPY = "n given", "grown", "Sobol'", "one Sobol' set", "QMCPy's lattice"
_CASES = [(3, 256), (3, 1024), (8, 256), (8, 1024)]
_REPLICATIONS = 400
_EFFORT = 0.05


def _ball(x):
    """The ball of radius 1/2, which touches the cube's faces."""
    d = x.shape[1]
    volume = 2 ** ((d + 1) // 2) * np.pi ** (d // 2) / np.prod(np.arange(d, 0, -2)) / 2**d
    return (((x - 0.5) ** 2).sum(axis=1) < 0.25) / volume


# Each has the integral 1.
_INTEGRANDS = {
    "analytic: Π exp(cos(2πx)/2)": lambda x: (np.exp(np.cos(2 * np.pi * x) / 2) / i0(0.5)).prod(axis=1),
    "kinks: Π (1 + abs(4x − 2))": lambda x: ((1 + abs(4 * x - 2)) / 2).prod(axis=1),
    "narrow peak: Π exp(4 cos 2πx)": lambda x: (np.exp(4 * np.cos(2 * np.pi * x)) / i0(4)).prod(axis=1),
    "jump: a ball's indicator": _ball,
    "not periodic: Π exp(x)": lambda x: (np.exp(x) / (np.e - 1)).prod(axis=1),
}


def _root_mean_square(integrand, sets):
    return np.sqrt(np.mean([(integrand(points).mean() - 1) ** 2 for points in sets]))


def periodic() -> None:
    """What randomly shifted best-known sets gain, with no fold."""
    random = np.random.default_rng(0)
    rows = {name: {"integrand": name} for name in _INTEGRANDS}
    for d, n in _CASES:
        points = points_of(find_set(n, Space.of(WRAP_AROUND, d), effort=_EFFORT))
        shifted = [(points + shift) % 1 for shift in random.random((_REPLICATIONS, d))]
        scrambled = [qmc.Sobol(d, rng=random).random(n) for _ in range(_REPLICATIONS)]
        for name, integrand in _INTEGRANDS.items():
            ours, theirs = (_root_mean_square(integrand, sets) for sets in (shifted, scrambled))
            rows[name][f"d = {d}, N = {n}"] = f"{ours:.1e} ({theirs / ours:.2g})"
    print_table("Our relative error (and Sobol's, as a multiple of ours)", list(rows.values()))


def _errors(problems: list[Problem], n: int, random: np.random.Generator) -> list[dict[str, float]]:
    """Return each method's error on each problem, all from 8·n evaluations.

    A mean of 8 independent copies has the error of one over √8, which their 8 errors tell more closely
    than their mean's one. The single Sobol' set is drawn 4 times.
    """
    d, seed = problems[0].dimension, int(random.integers(2**32))
    sets = {
        _SOBOL: np.stack([qmc.Sobol(d, rng=random).random(n) for _ in range(_COPIES)]),
        _ONE_SOBOL: np.stack([qmc.Sobol(d, rng=random).random(_COPIES * n) for _ in range(4)]),
    }
    if qmcpy:  # folded, as its own integrator does
        sets[_QMCPY] = 1 - abs(2 * qmcpy.Lattice(d, replications=_COPIES, seed=seed).gen_samples(n) - 1)
    for name, options in {_OURS: {"n": n}, _GROWN: {"max_n": n, "rtol": 0}}.items():
        sets[name] = _points_of_integrate(d, random, **options)
    columns = {name: np.asfortranarray(each.reshape(-1, d)) for name, each in sets.items()}
    return [
        {
            name: np.sqrt(np.mean((f(columns[name]).reshape(len(each), -1).mean(axis=1) - exact) ** 2))
            / np.sqrt(1 if name == _ONE_SOBOL else _COPIES)
            for name, each in sets.items()
        }
        for f, _, exact in problems
    ]


def _points_of_integrate(d: int, random: np.random.Generator, **options) -> np.ndarray:
    """Return the points at which `integrate` evaluates, copy by copy."""
    calls = []

    def noise(x):
        calls.append(x.reshape(_COPIES, -1, d))
        return random.random(len(x))

    integrate(noise, np.zeros(d), 1, copies=_COPIES, rng=random, **options)
    return np.concatenate(calls, axis=1)


def _ratios(errors: pd.DataFrame) -> dict[str, str]:
    pairs = [(_SOBOL, _OURS), (_QMCPY, _OURS), (_ONE_SOBOL, _OURS), (_SOBOL, _GROWN), (_QMCPY, _GROWN)]
    return {
        f"{rival} / {ours}": f"{gmean(errors[rival] / errors[ours]):.2f}"
        for rival, ours in pairs
        if rival in errors
    }


def _many_dimensions() -> dict[str, Problem]:
    problems = {}
    for d in (16, 50):
        problems[f"Keister, d = {d}"] = keister(d)
        problems[f"Asian call, in steps, d = {d}"] = asian_call(d, principal=False)
        problems[f"Asian call, principal components, d = {d}"] = asian_call(d, principal=True)
    return problems


def equal_evaluations() -> None:
    random, rows = np.random.default_rng(0), []
    for d in (*_DIMENSIONS, 50):
        for n in _SIZES if d < 50 else _SIZES[:5:2]:
            names = [name for name in FAMILIES for _ in range(_MEMBERS if d < 50 else 3)]
            errors = _errors([genz(name, d, random) for name in names], n, random)
            rows += [
                {"family": name, "d": d, "n": n, **each} for name, each in zip(names, errors, strict=True)
            ]
    table = pd.DataFrame(rows)
    low = table[table.d < 50]
    continuous = low[low.family.isin(list(CONTINUOUS))]
    groups = {"the five continuous families": continuous}
    groups |= {f"d = {d}": each for d, each in continuous.groupby("d")}
    groups |= {f"n = {n}": each for n, each in continuous.groupby("n")}
    groups |= dict(list(low.groupby("family", sort=False)))
    groups["the five at d = 50"] = table[(table.d == 50) & table.family.isin(list(CONTINUOUS))]
    for name, problem in _many_dimensions().items():
        groups[name] = pd.DataFrame([_errors([problem], n, random)[0] for n in _SIZES])
    print_table("Ratios of errors", [{"integrands": name, **_ratios(each)} for name, each in groups.items()])


def _by_qmcpy(problem: Problem, seed: int) -> tuple[float, int]:
    f, d, _ = problem
    measure = qmcpy.Uniform(qmcpy.Lattice(d, seed=seed))
    solver = qmcpy.CubQMCLatticeG(qmcpy.CustomFun(measure, f), abs_tol=0, rel_tol=1e-4, n_limit=2**20)
    estimate, data = solver.integrate()
    return float(estimate), int(data.n_total)


def _by_integrate(problem: Problem, seed: int) -> tuple[float, int]:
    result = integrate(problem.f, np.zeros(problem.dimension), 1, rtol=1e-4, rng=seed)
    return result.estimate, result.evaluations


def tolerance() -> None:
    random, rows = np.random.default_rng(1), []
    solvers = {"ours": _by_integrate} | ({"QMCPy": _by_qmcpy} if qmcpy else {})
    problems = [(name, genz(name, d, random)) for name in CONTINUOUS for d in _DIMENSIONS for _ in range(6)]
    problems += [("discontinuous", genz("discontinuous", d, random)) for d in _DIMENSIONS for _ in range(2)]
    problems += [(name, each) for name, each in _many_dimensions().items() if each.dimension == 16]
    for solve in solvers.values():
        solve(problems[0][1], 0)  # imports and caches
    for seed, (name, problem) in enumerate(problems):
        for solver, solve in solvers.items():
            start = time.process_time()
            estimate, evaluations = solve(problem, seed)
            seconds, within = time.process_time() - start, abs(estimate / problem.exact - 1) <= 1e-4
            rows.append(
                {"family": name, "solver": solver, "s": seconds, "within": within, "count": evaluations}
            )
    table = pd.DataFrame(rows)
    groups = {"the five continuous families": table[table.family.isin(list(CONTINUOUS))]}
    groups |= dict(list(table.groupby("family", sort=False)))
    print_table(
        "At rtol = 1e-4: runs within it; mean and median milliseconds; median evaluations",
        [
            {"integrands": name}
            | {
                solver: f"{own.within.mean():.1%}; {1000 * own.s.mean():.1f}, {1000 * own.s.median():.1f}; "
                f"{own['count'].median():,.0f}"
                for solver, own in each.groupby("solver", sort=False)
            }
            for name, each in groups.items()
        ],
    )


def coverage() -> None:
    """The tolerance of an adaptive run is drawn too, so that it stops at sizes of all kinds."""
    random = np.random.default_rng(2)

    def drawn(families, dimensions):
        return lambda: genz(random.choice(list(families)), int(random.choice(dimensions)), random)

    def step():
        place = random.random()
        return Problem(lambda x: (x[:, 0] < place) + np.exp(x[:, 1] + x[:, 2]), 3, place + (np.e - 1) ** 2)

    groups = {
        "continuous, d = 2 to 8": (drawn(CONTINUOUS, _DIMENSIONS), 3000),
        "continuous, d = 1": (drawn(CONTINUOUS, [1]), 1000),
        "discontinuous, d = 2 to 8": (drawn(["discontinuous"], _DIMENSIONS), 1000),
        "discontinuous, d = 1": (drawn(["discontinuous"], [1]), 1000),
        "a jump across one axis, plus a smooth function, d = 3": (step, 1000),
        "Keister, d = 16": (lambda: keister(16), 300),
        "1/√x, of infinite variance": (lambda: Problem(lambda x: x[:, 0] ** -0.5, 1, 2), 1000),
    }
    rows = []
    for name, (draw, runs) in groups.items():
        fixed, stopped = [], []
        for _ in range(runs):
            f, d, exact = draw()
            result = integrate(f, np.zeros(d), 1, n=random.choice([256, 1000, 1021]), rng=random)
            fixed.append(abs(result.estimate - exact) <= result.error)
            atol = result.error * 10 ** random.uniform(-0.7, 0.3)
            result = integrate(f, np.zeros(d), 1, rtol=0, atol=atol, max_n=2**15, rng=random)
            stopped.append(abs(result.estimate - exact) <= result.error)
        shares = {"n given": f"{np.mean(fixed):.1%}", "stopped at a tolerance": f"{np.mean(stopped):.1%}"}
        rows.append({"integrands": name, "runs": runs, **shares})
    print_table("How often `error` covers the true error, at the level 99%", rows)


def plot() -> None:
    random = np.random.default_rng(3)
    problems = {
        "exp(x₁ + x₂ + x₃)": Problem(lambda x: np.exp(x.sum(axis=1)), 3, (np.e - 1) ** 3),
        "Genz's Gaussian, d = 6": genz("Gaussian", 6, random),
        "Genz's discontinuous, d = 3": genz("discontinuous", 3, random),
    }
    styles = {
        _OURS: ("integrate, n given", "o-", POINT_COLOUR),
        _GROWN: ("integrate, grown", "o--", POINT_COLOUR),
        _SOBOL: ("Sobol', 8 scramblings", "s-", "#d95f02"),
        _ONE_SOBOL: ("Sobol', one set, no error bound", "s:", "#d95f02"),
        "one copy": ("integrate, copies=1, no error bound", "o:", POINT_COLOUR),
        _QMCPY: ("QMCPy's lattice, folded", "D-", "#7570b3"),
    }
    figure = Figure(figsize=(11, 4.5), layout="constrained")
    for ax, (title, problem) in zip(figure.subplots(1, 3), problems.items(), strict=True):
        errors = pd.DataFrame([_errors([problem], n, random)[0] for n in _SIZES]) / abs(problem.exact)
        errors["one copy"] = [
            _errors([problem], _COPIES * n, random)[0][_OURS] * np.sqrt(_COPIES) / abs(problem.exact)
            for n in _SIZES
        ]
        for name in (name for name in styles if name in errors):
            label, line, colour = styles[name]
            ax.loglog(_COPIES * np.array(_SIZES), errors[name], line, color=colour, label=label, markersize=4)
        ax.set(title=title, xlabel="evaluations")
    figure.axes[0].set_ylabel("relative error, root mean square")
    figure.legend(
        *figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    figure.savefig(ROOT / "docs" / "images" / "integrate.png", dpi=100)


def lattices() -> None:
    """Each case has a process and an empty cache of its own, so that its time and memory are its own."""
    print("\n| N | d | smoothness | wce | core-seconds | MB |\n" + "| --- " * 6 + "|", flush=True)
    for case in [
        "65521 32 1",
        "1048573 32 1",
        "1000000 32 1",
        "1048576 100 1",
        "1048576 100 2",
        "1048573 100 3",
    ]:
        with tempfile.TemporaryDirectory() as cache:
            command = [sys.executable, __file__, "--lattice", *case.split()]
            subprocess.run(command, env=os.environ | {"TORUSQMC_CACHE": cache}, check=True)


def _one_lattice(n: int, d: int, smoothness: int) -> None:
    start = time.process_time()
    best = optimal_points(n, [Fraction(2, j * j) for j in range(1, d + 1)], smoothness=smoothness)
    seconds = time.process_time() - start
    # The peak of `getrusage` is inherited from the parent, and Linux's own is not.
    memory = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) >> 10
    print(f"| {n:,} | {d} | {smoothness} | {best.wce:.4g} | {seconds:.1f} | {memory} |")


def main() -> None:
    parts = {
        part.__name__: part for part in (equal_evaluations, tolerance, coverage, plot, lattices, periodic)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument(
        "--lattice", nargs=3, type=int, metavar=("N", "D", "R"), help="time only this lattice"
    )
    options = parser.parse_args()
    if options.lattice:
        _one_lattice(*options.lattice)
    else:
        for name in options.parts:
            parts[name]()


if __name__ == "__main__":
    main()
