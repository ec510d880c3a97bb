"""The floors: on the cross beside an earlier commit's, and by splitting."""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from costs import ROOT, print_table
from gmpy2 import mpq
from whole_run import BASELINE, checkout

from torusqmc.floors.gap import SplineBound
from torusqmc.floors.solve import quick_floor
from torusqmc.methods.plane.floor import solved
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.symmetry import lattice

_SIZE = 144


def against_baseline(scratch: Path) -> None:
    """Run the rule `floor` of both commits. The baseline's solves on the whole square, for 15 minutes."""
    sources = {BASELINE: checkout(BASELINE, scratch / "baseline"), "now": ROOT}
    floor, measured = f"results/pruned/n{_SIZE}/floor.json", {}
    for name, source in sources.items():
        folder = scratch / f"floor-{name}"
        subprocess.run(
            [sys.executable, "-m", "snakemake", floor, "--cores", "1", "--directory", str(folder)],
            cwd=source,
            env=os.environ | {"PYTHONPATH": str(source / "src")},
            capture_output=True,
            check=True,
        )
        log = (folder / f"results/logs/pruned/n{_SIZE}/floor.log").read_text(encoding="utf-8")
        seconds, megabytes = re.findall(r"cost: ([\d.]+) core-seconds.* (\d+) MB", log)[-1]
        measured[name] = float(seconds), megabytes, mpq(json.loads((folder / floor).read_bytes())["bound"])
    rows: list[dict[str, object]] = [
        {
            "commit": name,
            "core-seconds": f"{seconds:.1f}",
            "speed-up": f"{measured[BASELINE][0] / seconds:.1f}",
            "peak MB": megabytes,
            "under the lattice by": f"{float(grid_energy(best_lattice(_SIZE)) - bound):.1e}",
        }
        for name, (seconds, megabytes, bound) in measured.items()
    ]
    print_table(f"The floor of N = {_SIZE}", rows)


def against_interior_point() -> None:
    """Time both solvers, exact mending included."""
    rows: list[dict[str, object]] = []
    for solver, solve in (("interior point", solved), ("splitting", quick_floor)):
        start = time.process_time()
        bound = solve(_SIZE, mpq(1, 18)).bound
        seconds = time.process_time() - start
        rows.append({"solver": solver, "core-seconds": f"{seconds:.1f}", "B": f"{float(bound):.7f}"})
    print_table(f"Two floors of N = {_SIZE}", rows)


def largest() -> None:
    """Make and write the floor of N = 1024, in a new process so that the peak memory is its own."""
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        print_table("The quick floor of N = 1024", [pool.submit(_measure_largest).result()])


def _measure_largest() -> dict[str, object]:
    start = time.process_time()
    floor = quick_floor(1024, mpq(1, 6))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "floor.json"
        floor.write(path)
        file_size = path.stat().st_size
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)

    # No floor can pass the Fibonacci lattice, so this gap also bounds what the solver leaves.
    lower = SplineBound(floor.nu, floor.mean, floor.origin).at(987).bound
    upper = grid_energy(lattice(987, 610))
    gap = float((36 * upper + 1) / (36 * lower + 1)) ** 0.5 - 1
    return {
        "core-seconds": f"{seconds:.0f}",
        "peak MB": f"{peak / 1e6:.0f}",
        "file MB": f"{file_size / 1e6:.1f}",
        "B": f"{float(floor.bound):.6f}",
        "gap of the lattice of 987 points, γ = 6": f"{gap:.2%}",
    }
