"""Print the figures of docs/reference/performance.md as Markdown. All parts take about 20 minutes."""

import argparse
import tempfile
from functools import cache
from pathlib import Path

import cube
import discrepancy
import floors
import proofs
import proposers
import search
import whole_run
from costs import run_workflow

SIZES = [13, 16, 18, 20, 21, 22, 23, 24, 25, 26, 34, 55]
SCALING_SIZES = [22, 24]
LATIN_SIZES, LATIN = [24, 29, 32, 36, 42], ("measures=[CD]", "levels=[n]")
PARTS = [
    "paper",
    "stages",
    "exhaustive",
    "cube",
    "latin",
    "scaling",
    "vectors",
    "floor",
    "cross",
    "quick-floor",
    "heuristic",
    "discrepancy",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--sizes", nargs="+", type=int, default=SIZES, help="the sizes of `stages`")
    parser.add_argument("--results", type=Path, help="a finished run, for `stages` and `scaling`")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        run_workflow(scratch / "warm-up", [4], "gammas=1")  # so that no timed job compiles a kernel
        proved = cache(lambda: run_workflow(scratch / "stages", sorted({*options.sizes, *SCALING_SIZES})))
        parts = {
            "paper": lambda: whole_run.against_baseline(scratch),
            "stages": lambda: proofs.stages(options.results or proved()),
            "exhaustive": lambda: proofs.against_exhaustive(scratch),
            "cube": lambda: cube.against_exhaustive(scratch),
            "latin": lambda: proofs.stages(run_workflow(scratch / "latin", LATIN_SIZES, *LATIN)),
            "scaling": lambda: search.scaling(options.results or proved(), SCALING_SIZES),
            "vectors": search.vector_instructions,
            "floor": proposers.floor_solver,
            "cross": lambda: floors.against_baseline(scratch),
            "quick-floor": floors.against_interior_point,
            "heuristic": proposers.heuristic,
            "discrepancy": discrepancy.main,
        }
        for part in options.parts:
            parts[part]()


if __name__ == "__main__":
    main()
