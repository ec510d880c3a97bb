"""The best set among the heuristic's classes. It is not proved optimal."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.cell import Witness, evaluate
from torusqmc.exact.floor import Floor, FloorBound
from torusqmc.exact.grid import squared_error
from torusqmc.exact.verdict import shortened
from torusqmc.files import Document, read_document, reference
from torusqmc.propose.minimize import minimize_cells
from torusqmc.propose.select import select_candidate
from torusqmc.steps.certificate import write_certificate


def best_among(
    classes: Iterable[Sequence[int]], gamma: mpq, floor: FloorBound | None
) -> tuple[Witness, mpq | None, mpq]:
    """Return the best set found, a lower bound on the wce² of any set, and an upper bound on its own."""
    best, _ = select_candidate(minimize_cells(classes, gamma), gamma)
    n = len(best.permutation)
    upper = squared_error(n, gamma, evaluate(best, gamma).energy)
    lower = squared_error(n, gamma, floor.bound) if floor else None
    return best, lower, upper if best.is_grid() else -shortened(-upper)


def write_best_known(
    classes: Path, gamma: mpq, results: Path, output: Path, points: Path, floor: Path | None = None
) -> None:
    """Write the best-known set of one N and γ, with a certificate of its error and of the floor."""
    stored = read_document(classes, "good-classes")
    best, lower, upper = best_among(
        stored["classes"], gamma, Floor.read(floor, stored["n"]) if floor else None
    )
    claims: Document = {"method": "heuristic", "status": "best-known", "wce2_upper": str(upper)}
    if floor:
        claims |= {"wce2_lower": str(lower), "floor": reference(results, floor)}
    write_certificate(best, gamma, claims, results, output, points)
    print(f"N = {stored['n']}, gamma = {gamma}: best known, not proved")
