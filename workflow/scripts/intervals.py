"""Find which class is optimal at every γ that a search serves, and write the certificate (Lemma 15)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.minimize import minimize_cells
from torusqmc.files import follow, read_document, read_header, read_rows, reference, write_document
from torusqmc.floors.floor import Floor
from torusqmc.methods.intervals.bounds import Searched
from torusqmc.methods.intervals.cover import Intervals
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.shards import served_range, shortlist_level
from torusqmc.stored.witnesses import read_minima, write_minima


def intervals(shortlist: Path, output: Path, witnesses: Path) -> None:
    listed = read_header(shortlist, "shortlist")
    plan = read_document(follow(RESULTS, listed["plan"]), "plan")
    n, classes = plan["n"], list(read_rows(shortlist, "shortlist"))
    floor = Floor.read(follow(RESULTS, plan["floor"]), n)
    low, reach = served_range(plan)

    write_minima(witnesses, n, reach, {}, minimize_cells(classes, reach))
    searched = Searched(floor, mpq(plan["threshold"]), shortlist_level(plan, classes))
    at_reach = (minimum.witness for minimum in read_minima(witnesses, reach))
    cover = Intervals(searched, reach, at_reach).down_to(low)

    evidence = {"floor": plan["floor"], "plan": listed["plan"], "shards": listed["shards"]}
    evidence["witnesses"] = reference(RESULTS, witnesses)
    write_document(output, "intervals", {"n": n, "method": plan["method"], **evidence, **cover})
    print(f"N = {n}: {len(cover['segments'])} segments up to gamma = {reach} await the checker")


if __name__ == "__main__":
    run(intervals)
