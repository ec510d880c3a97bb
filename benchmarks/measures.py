"""Designs beside published ones and beside other packages. SciPy scores all, and no search reads a record."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from contextlib import suppress
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd
from costs import ROOT, print_table
from scipy.stats import qmc

from torusqmc import optimal_points
from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.table import LEVELS
from torusqmc.model.space import parse_space
from torusqmc.paper import design_tables

try:
    import pyunidoe
except ImportError:
    pyunidoe = None

_TIE = 1e-9  # the published values have 12 digits, and their coordinates as few as 9
_EFFORTS = (0.001, 0.002, 0.004, 0.01, 0.03, 0.1, 0.3, 1)


def root(points, measure):
    return qmc.discrepancy(np.asarray(points), method=measure) ** (1 if measure == "L2-star" else 0.5)


def timed(function):
    """Return the result and its core-seconds. No set is left in the cache."""
    start = time.process_time()
    result, seconds = function(), time.process_time() - start
    shutil.rmtree(Path(os.environ["TORUSQMC_CACHE"], "sets"), ignore_errors=True)
    return result, seconds


class _Matched(Exception):
    pass


def _excess(row, whole):
    """Return by what share the default search stays above a published design.

    Its best design only improves. So unless `whole`, we watch it from outside, and end it once it is as good.
    """
    space, recipes = parse_space(None, row.dimension, measure=row.measure, levels=row.levels), []

    class Watched(LEVELS.load()):
        def stages(self):
            recipes.append(self)
            return super().stages()

    def excess():
        best = recipes[0].finalists().baseline.witness()
        return root(np.array(best.coordinates()).T, row.measure) / row.squared**0.5 - 1

    def watch(_):
        if not whole and recipes[0].run.pool.best and excess() <= _TIE:
            raise _Matched

    with suppress(_Matched):
        find_set(row.n, space, progress=watch, heuristics=[LEVELS._replace(load=lambda: Watched)])
    return excess()


def tables(options):
    """Search at the default effort and seed for each row of the design tables."""
    rows = pd.read_csv(design_tables.DATA, comment="#")
    rows = rows[rows.n >= options.least]
    small, large = rows[rows.n <= 60], rows[rows.n > 60]
    chosen = pd.concat([small.iloc[:: options.every], large.iloc[:: 4 * options.every]])
    excesses = []
    for row in chosen.itertuples():
        excesses.append(_excess(row, options.whole))
        if excesses[-1] > _TIE:
            print(
                f"lost by {excesses[-1]:.4%}:", row.measure, row.n, row.dimension, row.levels, file=sys.stderr
            )
    chosen["excess"] = excesses
    chosen["kind"] = np.select([chosen.n > 60, chosen.n == chosen.levels], ["N > 60", "Latin"], "few levels")
    groups = [*chosen.groupby(["measure", "kind"]), (("all", ""), chosen)]
    print_table(
        "The design tables",
        [
            {
                "measure": measure,
                "designs": kind,
                "rows": len(group),
                "matched or beaten": f"{(group.excess <= _TIE).mean():.1%}",
                "worst loss": f"{max(0, group.excess.max()):.2%}",
            }
            for (measure, kind), group in groups
        ],
    )


def records(options):
    """Set the L2-star sets that ship, and those of the default search, beside the records."""
    rows = []
    published = pd.read_csv(ROOT / "benchmarks" / "published_l2_star.csv", comment="#")
    for n, d, record in published.itertuples(index=False):
        shipped = optimal_points(n, dimension=d, measure="L2-star")
        found, seconds = timed(partial(find_set, n, shipped.space))
        ours, spot = (root(points, "L2-star") for points in (shipped, np.array(found.coordinates()).T))
        shares = {"shipped": f"{ours / record - 1:+.7%}", "on the spot": f"{spot / record - 1:+.4%}"}
        rows.append({"N": n, "d": d, "record": record, **shares, "core-seconds": f"{seconds:.1f}"})
    print_table("L2-star discrepancy, above the record by", rows)


def _race(rival, seeds, **request):
    """Return the share of the rival's time in which the whole call is as good, at the median of the seeds."""
    runs = [timed(partial(rival, seed)) for seed in range(seeds)]
    target, allowed = median(root(points, "CD") for points, _ in runs), median(seconds for _, seconds in runs)
    for effort in _EFFORTS:
        ours = [
            timed(partial(optimal_points, measure="CD", effort=effort, seed=seed, **request))
            for seed in range(3)
        ]
        if median(root(found, "CD") for found, _ in ours) <= target * (1 + _TIE):
            seconds = median(seconds for _, seconds in ours)
            return f"{seconds / allowed:.2g} of {allowed:.2g} s, at effort {effort}"
    return f"**not reached** in {allowed:.2g} s"


def _hypercube(n, d, seed):
    return qmc.LatinHypercube(d, optimization="random-cd", rng=seed).random(n)


def _uniform_design(n, d, made, iterations, seed):
    options = {"n": n, "s": d, "q": n, "crit": "CD2", "maxiter": iterations, "random_state": seed}
    found = pyunidoe.gen_ud(**options) if made is None else pyunidoe.gen_aud(xp=made, **options)
    return (found["final_design"] - 0.5) / n


def rivals(options):
    """Race SciPy, and pyunidoe if it is installed. Its `gen_aud` extends half of a random Latin hypercube."""
    optimal_points(12, dimension=3, measure="CD", levels=12, effort=0.1)  # loads the kernels
    rows = []
    for n, d in product(options.sizes, (2, 4, 8, 16)):
        race = partial(_race, n=n, dimension=d, levels=n)
        rows.append({"N": n, "d": d, "random-cd": race(partial(_hypercube, n, d), 3)})
        if pyunidoe:
            iterations, seeds = (
                options.iterations or 100,
                5 if n <= 16 else 1,
            )  # a larger one takes long, and varies less
            made = np.random.default_rng(0).random((n, d)).argsort(axis=0)[: n // 2] + 1
            rows[-1]["gen_ud"] = race(partial(_uniform_design, n, d, None, iterations), seeds)
            extend = partial(_uniform_design, n, d, made, iterations)
            rows[-1]["gen_aud"] = race(extend, seeds, existing=(made - 0.5) / n)
        print(rows[-1], file=sys.stderr)
    print_table("Our time to the rival's centred discrepancy, as a share of its time", rows)


def times(options):
    """Time whole calls at the default effort, and the first call of a process."""
    optimal_points(12, dimension=3, measure="CD", levels=3, effort=0.1)
    rows = []
    for n, d in ((16, 3), (48, 8), (256, 8), (1024, 8)):
        call = partial(optimal_points, n, dimension=d, measure="CD")
        kinds = {"free": None, "4 levels": 4, "Latin": n}
        rows.append(
            {"N": n, "d": d} | {kind: f"{timed(partial(call, levels=q))[1]:.1f}" for kind, q in kinds.items()}
        )
    print_table("Core-seconds at the default effort", rows)
    script = (
        "import sys, time, torusqmc;"
        "torusqmc.optimal_points(64, dimension=4, measure='CD', levels=64, effort=0.001, "
        "seed=len(sys.argv[1]));"
        "print(f'{time.process_time():.1f}')"
    )
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.check_output, env=os.environ | {"TORUSQMC_CACHE": folder}, text=True)
        row = {
            cache: run([sys.executable, "-c", script, cache]).strip()
            for cache in ("empty cache", "full cache")
        }
    print_table("Core-seconds of a whole process with one quick call", [row])


def main():
    parts = {part.__name__: part for part in (tables, records, rivals, times)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--every", type=int, default=1, help="take only every such row of the tables")
    parser.add_argument(
        "--least", type=int, default=1, help="take only the rows of the tables from this N on"
    )
    parser.add_argument("--sizes", type=int, nargs="+", default=[16, 64, 256], help="the N of the races")
    parser.add_argument("--whole", action="store_true", help="let each search run on past a match")
    parser.add_argument(
        "--iterations", type=int, help="pyunidoe's maxiter; its default takes minutes at N = 256"
    )
    options = parser.parse_args()
    warnings.filterwarnings("ignore", "this set parks")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["TORUSQMC_CACHE"] = cache
        for name in options.parts:
            parts[name](options)


if __name__ == "__main__":
    main()
