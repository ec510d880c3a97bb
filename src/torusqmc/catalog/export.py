"""Make the entry that lets the library serve a size at any γ."""

from collections.abc import Sequence
from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.grid import grid_energy
from torusqmc.exact.verdict import exclude_cells
from torusqmc.files import Document, follow, read_document, read_header, read_rows, reference
from torusqmc.propose.minimize import minimize_cells


def proved_entry(shortlist: Path, results: Path) -> Document:
    """Return the entry of a finished search."""
    listed = read_header(shortlist, "shortlist")
    plan = read_document(follow(results, listed["plan"]), "plan")
    classes = list(read_rows(shortlist, "shortlist"))
    level = min(map(grid_energy, classes))
    if plan["screen"]:
        level = min(level, mpq(plan["screen"]["level"]))
    return {
        "n": plan["n"],
        "method": plan["method"],
        "status": "proved",
        "floor": _floor_claim(plan["floor"], results),
        "threshold": plan["threshold"],
        "level": str(level),
        "classes": _contenders(classes, level),
        "evidence": {"floor": plan["floor"], "plan": listed["plan"], "shards": listed["shards"]},
    }


def best_known_entry(good_classes: Path, floor: Path | None, results: Path) -> Document:
    """Return the entry of a heuristic search."""
    found = read_document(good_classes, "good-classes")
    level = min(map(grid_energy, found["classes"]))
    named = reference(results, floor) if floor else None
    return {
        "n": found["n"],
        "method": "heuristic",
        "status": "best-known",
        "floor": _floor_claim(named, results),
        "seed": found["seed"],
        "effort": found["effort"],
        "level": str(level),
        "classes": _contenders(found["classes"], level),
        "evidence": {"floor": named, "plan": None, "shards": []},
    }


def _floor_claim(named: Document | None, results: Path) -> Document | None:
    if named is None:
        return None
    floor = read_document(follow(results, named), "floor")
    return {"nu": floor["nu"], "bound": floor["bound"]}


def _contenders(classes: Sequence[Sequence[int]], level: mpq) -> list[Sequence[int]]:
    """A cell that stays above a grid energy at γ = 6 does so at every γ, so it need not be shipped."""
    witnesses = (minimum.witness for minimum in minimize_cells(classes, mpq(6)))
    return sorted(exclude_cells(witnesses, mpq(6), level).left)
