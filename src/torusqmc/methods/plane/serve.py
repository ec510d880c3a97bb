"""The plane in the catalogue: an entry lists the classes that can be optimal, and a call compares them."""

from dataclasses import replace

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.select import select_candidate
from torusqmc.cells.verdict import exclude_cells
from torusqmc.files import follow
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.certify import LEMMAS
from torusqmc.methods.plane.range import served_range, shortlist_level
from torusqmc.methods.plane.threshold import kappa
from torusqmc.methods.shared.certify import CellLemmas
from torusqmc.model.case import Case
from torusqmc.model.space import Space
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Classes, Entry, ShippedFloors
from torusqmc.stored.receipts import checking
from torusqmc.stored.shards import Shortlist
from torusqmc.stored.witnesses import Selection


def export_classes(inputs: Inputs, config: str) -> str:
    """Return the text of the entry of a finished search."""
    shortlist = Shortlist.read(inputs.one(File.SHORTLIST))
    plan, evidence = shortlist.search(inputs.results)
    classes = list(shortlist.classes())
    level, reach = shortlist_level(plan, classes), served_range(plan)[1]
    # A cell that stays above the level at the reach does so at every smaller γ, and need not ship.
    at_reach = (minimum.witness for minimum in minimize_cells(classes, reach))
    return Classes(
        case=Case(plan.n, Space.of(reach)),
        method=plan.method,
        status="proved",
        floor=Floor.read(follow(inputs.results, plan.floor), plan.n).claim if plan.floor else None,
        level=level,
        classes=sorted(exclude_cells(at_reach, reach, level).left),
        evidence=evidence,
        threshold=plan.threshold,
    ).text(config)


def answer(case: Case, entry: Entry, floors: ShippedFloors, lemmas: CellLemmas = LEMMAS) -> Certificate:
    """Compare the entry's classes at the case's γ, and have the checker pass that. It may be `undecided`."""
    listed, gamma = entry.classes, mpq(case.space.gamma)
    minima = list(minimize_cells(listed.classes, gamma))
    witnesses = [minimum.witness for minimum in minima]
    selection = Selection(gamma, *select_candidate(minima, gamma))
    exclusion = exclude_cells(witnesses, gamma, evaluate(selection.candidate, gamma).energy)
    certificate, energy = lemmas.conclude(case.space, listed.method, selection, exclusion)
    certificate = replace(certificate, kappa=listed.floor and kappa(listed.floor, 1 / gamma, energy))
    inline = {"witnesses": [witness.to_document() for witness in witnesses]}
    with checking():
        checker.verify_answer(entry.data, certificate.to_document() | inline)
    return certificate
