"""The floating-point parts: the floor's solver beside HiGHS, and the heuristic beside the proved optima."""

import time

import numpy as np
from costs import print_table
from gmpy2 import mpq
from scipy import sparse
from scipy.optimize import linprog

from torusqmc import optimal_points
from torusqmc.cells.select import best_set
from torusqmc.floors.solve import tight_floor
from torusqmc.floors.spline import controls
from torusqmc.heuristics.classes import good_classes

_NU = mpq(1, 12)
_TIME_LIMIT = 30


def floor_solver() -> None:
    """Time our interior-point method and both of HiGHS's methods on the same programme."""
    rows: list[dict[str, object]] = []
    for n in (13, 21, 34):
        start = time.process_time()
        tight_floor(n, _NU, width=n)
        row: dict[str, object] = {"N": n, "ours": f"{time.process_time() - start:.2f}"}
        programme = _sparse_programme(n)
        for method in ("highs-ipm", "highs-ds"):
            start = time.process_time()
            solved = linprog(**programme, method=method, options={"time_limit": _TIME_LIMIT}).success
            row[method] = f"{time.process_time() - start:.2f}" + ("" if solved else ", unsolved")
        rows.append(row)
    print_table("The floor's linear programme, in core-seconds", rows)


def _sparse_programme(n: int) -> dict[str, object]:
    """The variables are P's upper triangle and P's transform along one axis, which keeps each row short."""
    axis = [control for control in controls(n, ()) if not control.at_piece_end]
    bernstein = np.zeros((len(axis), n + 1))
    for row, control in zip(bernstein, axis, strict=True):
        np.add.at(row, list(control.indices), np.array(control.weights, float))
    kernel = np.array([control.kernel for control in axis], float)
    ceiling = float(_NU) * np.add.outer(kernel, kernel) + np.outer(kernel, kernel)
    size = n + 1
    a, b = np.triu_indices(size)
    entries = (np.r_[a * size + b, b * size + a], np.tile(np.arange(len(a)), 2))
    unfold = sparse.csr_array((np.ones(2 * len(a)), entries))
    counts = np.r_[1, [2] * (n - 1), 1]
    cosines = np.cos(np.pi * np.outer(range(size), range(size)) / n) * counts
    kron, identity = lambda x, y: sparse.kron(x, y, "csr"), sparse.eye_array(size)
    pieces = np.flatnonzero(np.triu(np.ones_like(ceiling)))
    below_kernel = kron(bernstein, bernstein)[pieces] @ unfold
    spectrum = kron(identity, cosines)[(a * size + b)[1:]]
    at_origin = np.r_[2 / 3, 1 / 3, np.zeros(n - 1)]
    cost = n * np.outer(at_origin, at_origin) - np.outer(counts, counts) / 4
    return {
        "c": np.r_[cost.ravel() @ unfold, np.zeros(size * size)],
        "A_ub": sparse.block_diag([below_kernel, -spectrum]),
        "b_ub": np.r_[ceiling.ravel()[pieces], np.zeros(len(a) - 1)],
        "A_eq": sparse.hstack([kron(cosines, identity) @ unfold, -sparse.eye_array(size * size)]),
        "b_eq": np.zeros(size * size),
        "bounds": (None, None),
    }


def heuristic() -> None:
    """Run the heuristic at its default effort, and compare with the proved optimum at three γ."""
    missed, seconds = [], []
    for n in range(1, 25):
        start = time.process_time()
        classes = good_classes(n)
        seconds.append(time.process_time() - start)
        for gamma in ("1", "3/2", "6"):
            if best_set(classes, mpq(gamma)).permutation != optimal_points(n, gamma=gamma).permutation:
                missed.append(f"N = {n} at γ = {gamma}")
    row: dict[str, object] = {
        "optima missed": ", ".join(missed) or "none",
        "slowest size, s": f"{max(seconds):.1f}",
    }
    print_table("The heuristic for N ≤ 24", [row])
