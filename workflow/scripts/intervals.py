"""Find which class is optimal at every γ that a search serves, and write the certificate (Lemma 15)."""

from pathlib import Path

from torusqmc.cells.minimize import minimize_cells
from torusqmc.files import reference
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.intervals.bounds import Searched
from torusqmc.methods.intervals.cover import Intervals
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.range import served_range, shortlist_level
from torusqmc.pipeline.job import run
from torusqmc.stored.interval_certificate import IntervalCertificate
from torusqmc.stored.shards import Shortlist
from torusqmc.stored.witnesses import read_minima, write_minima


def intervals(inputs: Inputs, witnesses: Path, output: Path) -> None:
    shortlist = Shortlist.read(inputs.one(File.SHORTLIST))
    plan, evidence = shortlist.search(inputs.results)
    n, classes, (low, reach) = plan.n, list(shortlist.classes()), served_range(plan)
    floor = Floor.read(inputs.one(File.FLOOR), n).claim
    write_minima(witnesses, n, reach, plan.dimension, minimize_cells(classes, reach))
    searched = Searched(floor, plan.threshold, shortlist_level(plan, classes))
    at_reach = (minimum.witness for minimum in read_minima(witnesses, reach))
    cover = Intervals(searched, reach, at_reach).down_to(low)
    IntervalCertificate(n, plan.method, evidence, [reference(inputs.results, witnesses)], cover).write(output)
    print(f"N = {n}: {len(cover['segments'])} segments up to gamma = {reach} await the checker")


if __name__ == "__main__":
    run(intervals)
