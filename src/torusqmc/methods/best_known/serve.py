"""Best-known sets in the library. The checker passes each error and each gap."""

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.floors.floor import Floor
from torusqmc.heuristics.classes import best_among, contenders
from torusqmc.methods.best_known.claims import best_known_certificate, least_square_in_plane
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.model.case import Case
from torusqmc.model.grid import grid_energy
from torusqmc.model.witness import Witness
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Classes, Entry, ShippedFloors
from torusqmc.stored.fields import Evidence
from torusqmc.stored.incumbent import GoodClasses
from torusqmc.stored.receipts import checking


def export_classes(inputs: Inputs, config: str) -> str:
    """Return the text of the entry of a heuristic search in the plane."""
    found = GoodClasses.read(inputs.one(File.GOOD_CLASSES), inputs.case.n)
    has_floor = bool(inputs.all(File.FLOOR))
    return Classes(
        case=inputs.case,
        method="heuristic",
        status="best-known",
        floor=Floor.read(inputs.one(File.FLOOR), found.n).claim if has_floor else None,
        level=min(map(grid_energy, found.classes)),
        classes=contenders(found.classes),
        evidence=Evidence(floor=inputs.reference(File.FLOOR) if has_floor else None),
        seed=found.seed,
        effort=found.effort,
    ).text(config)


def best_of_classes(case: Case, entry: Entry, floors: ShippedFloors) -> Certificate:
    """Answer with the best set that the entry's classes hold at the case's γ."""
    return with_shipped_floors(case, best_among(entry.classes.classes, mpq(case.space.gamma)), floors)


def with_shipped_floors(case: Case, best: Witness, floors: ShippedFloors) -> Certificate:
    """Give a set of the plane its error, and the best lower bound that the shipped floors give."""
    shipped = floors(case.n)
    least = least_square_in_plane(case, [claim for _, claim in shipped])
    answer = best_known_certificate(best, case.space, least)
    with checking():
        checker.verify_best_known(answer.to_document(), [data for data, _ in shipped])
    return answer


def with_rough_floor(case: Case, best: Witness, floors: ShippedFloors) -> Certificate:
    """Give a set its error, and a lower bound from a floor that is solved for now."""
    from torusqmc.methods.best_known.floor import rough_floor  # it loads SciPy's solvers

    return _passed(case, best, rough_floor(case))


def with_smooth_floor(case: Case, best: Witness, floors: ShippedFloors) -> Certificate:
    """Do the same at smoothness 2."""
    from torusqmc.methods.best_known.floor import smooth_floor

    return _passed(case, best, smooth_floor(case))


def without_floor(case: Case, best: Witness, floors: ShippedFloors | None = None) -> Certificate:
    """Give a set its error, and claim nothing of other sets."""
    return _passed(case, best, None)


def _passed(case: Case, best: Witness, floor: Floor | None) -> Certificate:
    answer = best_known_certificate(best, case.space, floor.least_square(case.space) if floor else None)
    with checking():
        checker.verify_space_answer(answer.to_document(), floor=floor.text().encode() if floor else None)
    return answer
