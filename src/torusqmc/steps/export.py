"""Write what the library needs to serve a size at any γ."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.floor import Floor
from torusqmc.exact.grid import grid_energy
from torusqmc.exact.verdict import exclude
from torusqmc.files import Document, follow, read_document, read_rows, write_document
from torusqmc.propose.minimize import minimize_cells
from torusqmc.steps.summary import read_verified


def export_size(
    certificate: Path, verdict: Path, classes: Path, config: str, results: Path, output: Path
) -> None:
    """Write the catalogue entry of a verified size, from its shortlist or the heuristic's classes."""
    verified = read_verified(certificate, verdict, results)
    n = verified["n"]
    entry: Document = {"n": n, "config": config, "method": verified["method"], "floor": None}
    if verified["floor"]:
        floor = Floor.read(follow(results, verified["floor"]), n)
        entry["floor"] = {"nu": str(floor.nu), "bound": str(floor.bound)}

    if verified["method"] == "heuristic":
        stored = read_document(classes, "good-classes", n=n)
        entry |= {"status": "best-known", "seed": stored["seed"], "effort": stored["effort"]}
        listed = stored["classes"]
    else:
        plan = read_document(follow(results, verified["plan"]), "plan")
        entry |= {"status": "proved", "threshold": plan["threshold"]}
        listed = list(read_rows(classes, "shortlist", plan=verified["plan"], shards=verified["shards"]))

    # A cell that stays above a grid energy at γ = 6 does so at every γ, so it need not be shipped.
    level = min(map(grid_energy, listed))
    if entry["status"] == "proved" and plan["screen"]:
        level = min(level, mpq(plan["screen"]["level"]))
    kept = exclude((minimum.witness for minimum in minimize_cells(listed, mpq(6))), mpq(6), level).left
    write_document(output, "catalog", entry | {"level": str(level), "classes": sorted(kept)})
    print(f"N = {n}: {len(kept)} of {len(listed)} classes can be optimal for some gamma")
