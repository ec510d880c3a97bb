"""Latin designs in the catalogue. One entry answers for CD and L2-star, and the plane's for WD."""

from torusqmc.methods.latin.certify import latin_certificate, least_on_the_grid
from torusqmc.methods.shared.serve import passed
from torusqmc.model.case import Case
from torusqmc.model.symmetry import least_member
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Classes, Entry, ShippedFloors


def from_strips(case: Case, entry: Entry, floors: ShippedFloors) -> Certificate:
    """Return the entry's design with its value for the case's kernel."""
    return passed(latin_certificate(case.space, "latin", entry.certificate.optima), entry)


def from_the_plane(case: Case, entry: Entry, floors: ShippedFloors) -> Certificate:
    """Return the best design in the classes of a search, or a lattice that is proved optimal."""
    if isinstance(listed := entry.content, Classes):
        optima = least_on_the_grid(case.n, listed.classes, listed.threshold, listed.level)
    else:
        optima = [least_member(listed.candidate.permutation)]
    return passed(latin_certificate(case.space, "grid", optima), entry)
