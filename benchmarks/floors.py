"""The quick floor: beside the interior-point floor, and at its largest size."""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from costs import print_table
from gmpy2 import mpq

from torusqmc.floors.gap import SplineBound
from torusqmc.floors.solve import quick_floor, tight_floor
from torusqmc.methods.plane.floor import FINE_CUTS
from torusqmc.model.grid import grid_energy
from torusqmc.model.symmetry import lattice


def against_interior_point(size: int = 144) -> None:
    """Time both floors, exact mending included. At N = 144 the interior-point one takes 15 minutes."""
    start = time.process_time()
    slow = tight_floor(size, mpq(1, 18), FINE_CUTS)
    slow_seconds = time.process_time() - start
    start = time.process_time()
    quick = quick_floor(size, slow.nu)
    quick_seconds = time.process_time() - start
    rows: list[dict[str, object]] = [
        {
            "solver": solver,
            "core-seconds": f"{seconds:.1f}",
            "speed-up": f"{slow_seconds / seconds:.1f}",
            "B": f"{float(floor.bound):.7f}",
        }
        for solver, seconds, floor in (
            ("interior point", slow_seconds, slow),
            ("quick", quick_seconds, quick),
        )
    ]
    print_table(f"Two floors of N = {size}", rows)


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
