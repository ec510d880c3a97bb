"""The manual's figures for other spaces. Name the tables that you want, or none for all of them."""

import os
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from costs import ROOT, print_table
from matplotlib.figure import Figure
from scipy.stats import qmc

from torusqmc import wce
from torusqmc.discrepancy.energy import exact_square
from torusqmc.heuristics.driver import find_set
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.plotting import POINT_COLOUR
from torusqmc.propose.designs.search import search_design

try:
    from qmcpy import Lattice
except ImportError:
    Lattice = None

WRAP_AROUND = Fraction(3, 2)  # at this weight, SciPy's "WD" is (4/3)^d·wce²
_DIMENSIONS, _SIZES = (2, 3, 5, 8), (64, 256, 1024)
_EFFORTS = (0, 1e-4, 1e-3, 0.01, 0.1)
_SOBOL, _HYPERCUBE, _QMCPY = "Sobol'", "optimised Latin hypercube", "QMCPy lattice"
_MARKERS = {_SOBOL: ("s", "#d95f02"), _HYPERCUBE: ("^", "#1b9e77"), _QMCPY: ("D", "#7570b3")}
_UNIFORM_EFFORTS = (0.001, 0.01, 0.1, 1)
_SEEDS, _ENOUGH_SECONDS = 100, 0.2
_TIE = 1e-9


class Trial(NamedTuple):
    seconds: float
    error: float


def points_of(witness):
    return np.array(witness.axes).T / witness.denominator


def _timed(function):
    start = time.process_time()
    return function(), time.process_time() - start


def _error(witness, space):
    return wce(points_of(witness), space.weights, smoothness=space.smoothness)


def _trials(makers):
    """Return each maker's least time, and its median error at five seeds. They take turns, as load drifts."""
    runs = {name: [] for name in makers}
    for seed in range(_SEEDS):
        for name, make in makers.items():
            if sum(seconds for _, seconds in runs[name]) < _ENOUGH_SECONDS:
                runs[name].append(_timed(partial(make, seed=seed)))
    trials = {}
    for name, made in runs.items():
        sets = (points_of(result) if isinstance(result, Witness) else result for result, _ in made[:5])
        errors = [wce(points, WRAP_AROUND) for points in sets]
        trials[name] = Trial(min(seconds for _, seconds in made), np.median(errors))
    return trials


def _rivals(n, d):
    makers = {
        _SOBOL: lambda seed: qmc.Sobol(d, rng=seed).random(n),
        _HYPERCUBE: lambda seed: qmc.LatinHypercube(d, optimization="random-cd", rng=seed).random(n),
    }
    if Lattice:
        makers[_QMCPY] = lambda seed: Lattice(d, seed=seed).gen_samples(n)
    return makers


def _duration(seconds):
    return f"{seconds:.1f} s" if seconds >= 0.1 else f"{1000 * seconds:.2g} ms"


def _against(rival, ours):
    """Describe a rival, and our error at the highest effort that takes no longer. Say if we lose."""
    text = f"{rival.error:.3g} in {_duration(rival.seconds)}"
    in_time = [trial for trial in ours if trial.seconds <= rival.seconds]
    if not in_time:
        return f"{text}: **too slow**"
    ratio = in_time[-1].error / rival.error
    return f"{text}: {ratio:.2f}" if ratio < 1 - _TIE else f"{text}: **{ratio:.2f}**"


def equal_time() -> None:
    """Compare errors at equal time, and draw docs/images/designs.png."""
    if not Lattice:
        print("QMCPy's lattices are left out. To include them: pip install qmcpy")
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    panels, rows = figure.subplots(len(_SIZES), len(_DIMENSIONS), sharex=True), []
    for column, d in zip(panels.T, _DIMENSIONS, strict=True):
        for ax, n in zip(column, _SIZES, strict=True):
            search = partial(search_design, n, Space.of(WRAP_AROUND, d))
            rivals = _trials({effort: partial(search, effort=effort) for effort in _EFFORTS} | _rivals(n, d))
            ours = [rivals.pop(effort) for effort in _EFFORTS]
            _draw(ax, f"d = {d}, N = {n}", ours, rivals)
            quickest = f"{ours[0].error:.3g} in {_duration(ours[0].seconds)}"
            verdicts = {name: _against(rival, ours) for name, rival in rivals.items()}
            rows.append({"d": d, "N": n, "ours at effort 0": quickest, **verdicts})
    print_table("wce at γ = 3/2 and core time: our error at equal time, as a share of the rival's", rows)
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False
    )
    figure.supxlabel("core-seconds")
    figure.supylabel("worst-case error at γ = 3/2")
    figure.savefig(ROOT / "docs" / "images" / "designs.png", dpi=100)


def _draw(ax, title, ours, rivals):
    ax.plot(
        *zip(*ours, strict=True), "o-", markersize=4, color=POINT_COLOUR, label="torusqmc, effort 0 … 0.1"
    )
    for name, rival in rivals.items():
        marker, colour = _MARKERS[name]
        ax.plot(*rival, marker, color=colour, label=name)
    ax.set(title=title, xscale="log")
    ax.margins(y=0.1)


def _published(name):
    return pd.read_csv(ROOT / "benchmarks" / f"published_{name}.csv", comment="#").itertuples(index=False)


def records() -> None:
    """Search at the default seed and effort, and compare with the records at γ = 12."""
    rows = []
    for n, d, record in _published("records"):
        space = Space.of(12, d)
        witness, seconds = _timed(partial(find_set, n, space))
        ours = float(exact_square(witness, space)) ** 0.5
        rows.append(
            {"N": n, "record": f"{record:.12f}", "ours": f"{ours:.12f}", "core-seconds": f"{seconds:.1f}"}
        )
    print_table("Three dimensions at γ = 12", rows)


def seeds() -> None:
    """Count the seeds at which the default effort reaches each record."""
    row = {}
    for n, d, record in _published("records"):
        space = Space.of(12, d)
        errors = [_error(find_set(n, space, seed=seed), space) for seed in range(10)]
        row[f"N = {n}"] = sum(error < record * (1 + _TIE) for error in errors)
    print_table("Seeds of ten that reach the record", [row])


def _against_design(n, d, published):
    """Return WD² over the published one, at the least effort that is no worse, and that effort."""
    space = Space.of(WRAP_AROUND, d)
    for effort in _UNIFORM_EFFORTS:
        ratio = (4 / 3) ** d * _error(find_set(n, space, effort=effort), space) ** 2 / published
        if ratio <= 1 + _TIE:
            break
    return ratio, effort


def uniform_designs() -> None:
    """Raise the effort until each published design is matched."""
    results = [(d, *_against_design(n, d, square)) for n, d, square in _published("uniform_designs")]
    rows = [
        {
            "d": d,
            "designs": len(group),
            "beaten": (group.ratio < 1 - _TIE).sum(),
            "lost": (group.ratio > 1 + _TIE).sum(),
            "our WD² over theirs": f"{group.ratio.min():.3f} … {group.ratio.max():.5f}",
            "most effort needed": group.effort.max(),
        }
        for d, group in pd.DataFrame(results, columns=["d", "ratio", "effort"]).groupby("d")
    ]
    print_table("Uniform designs, at γ = 3/2", rows)


def times() -> None:
    """Search at effort 1, and compare with the best lattice of a search at effort 0.001."""
    cases = [(13, 3, 6, 1), (34, 2, 100, 2), (100, 3, 6, 1), (100, 3, 100, 1), (100, 5, WRAP_AROUND, 1)]
    cases += [
        (256, 8, WRAP_AROUND, 1),
        (256, 5, 1000, 2),
        (64, 32, 1, 1),
        (1024, 3, 1, 3),
        (1024, 8, WRAP_AROUND, 1),
    ]
    rows = []
    for n, d, gamma, smoothness in cases:
        space = Space.of(gamma, d, smoothness)
        witness, seconds = _timed(partial(find_set, n, space))
        error, quick = _error(witness, space), _error(find_set(n, space, effort=0.001), space)
        case = {"N": n, "d": d, "γ": gamma, "smoothness": smoothness, "core-seconds": f"{seconds:.1f}"}
        rows.append({**case, "wce": f"{error:.5g}", "under effort 0.001": f"{1 - error / quick:.1%}"})
    print_table("Effort 1", rows)


def first_call() -> None:
    """Run a fresh process with an empty kernel cache, and then with a full one."""
    script = (
        "import time; from torusqmc.heuristics.driver import Space, find_set;"
        "find_set(256, Space.of(1, 8)); print(f'{time.process_time():.1f}')"
    )
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"TORUSQMC_CACHE": folder}
        row = {
            cache: subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).strip()
            for cache in ("empty cache", "full cache")
        }
    print_table("Core-seconds of a whole process at N = 256 and d = 8", [row])


if __name__ == "__main__":
    for table in (equal_time, records, seeds, uniform_designs, times, first_call):
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
