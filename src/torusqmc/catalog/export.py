"""Make the entry that lets the library serve a size at any γ."""

from collections.abc import Sequence
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.verdict import exclude_cells
from torusqmc.files import Document, follow, read_document, read_header, read_rows, reference
from torusqmc.floors.floor import Floor
from torusqmc.model.grid import grid_energy
from torusqmc.model.symmetry import Permutation
from torusqmc.stored.shards import served_range, shortlist_level


def proved_entry(shortlist: Path, results: Path) -> Document:
    """Return the entry of a finished search."""
    listed = read_header(shortlist, "shortlist")
    plan = read_document(follow(results, listed["plan"]), "plan")
    classes = list(read_rows(shortlist, "shortlist"))
    level, reach = shortlist_level(plan, classes), served_range(plan)[1]
    return {
        "n": plan["n"],
        "method": plan["method"],
        "status": "proved",
        "floor": _floor_claim(plan["floor"], results),
        **{key: plan[key] for key in ("reach", "threshold") if key in plan},
        "level": str(level),
        "classes": _contenders(classes, level, reach),
        "evidence": {"floor": plan["floor"], "plan": listed["plan"], "shards": listed["shards"]},
    }


def best_known_entry(good_classes: Path, floor: Path | None, results: Path) -> Document:
    """Return the entry of a heuristic search."""
    from torusqmc.heuristics.classes import contenders  # it loads Numba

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
        "classes": contenders(found["classes"]),
        "evidence": {"floor": named, "plan": None, "shards": []},
    }


def bound_entry(floor: Floor, named: Document) -> Document:
    """Return what a floor claims for every size."""
    return {
        "n": floor.n,
        "nu": str(floor.nu),
        "mean": str(floor.mean),
        "origin": str(floor.origin),
        "floor": named,
    }


def _floor_claim(named: Document | None, results: Path) -> Document | None:
    if named is None:
        return None
    floor = read_document(follow(results, named), "floor")
    return {"nu": floor["nu"], "bound": floor["bound"]}


def _contenders(classes: Sequence[Sequence[int]], level: mpq, reach: mpq) -> list[Permutation]:
    """A cell that stays above the level at the reach does so at every smaller γ, and need not ship."""
    witnesses = (minimum.witness for minimum in minimize_cells(classes, reach))
    return sorted(exclude_cells(witnesses, reach, level).left)
