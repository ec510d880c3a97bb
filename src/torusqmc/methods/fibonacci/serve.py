"""One entry answers at every γ in its reach."""

from dataclasses import replace

from torusqmc.discrepancy.energy import exact_square
from torusqmc.methods.shared.serve import passed
from torusqmc.model.case import Case
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.entry import Entry, ShippedFloors


def answer(case: Case, entry: Entry, floors: ShippedFloors) -> Certificate:
    """Return the entry's lattice with its error in the case's space."""
    square = exact_square(entry.certificate.candidate, case.space)
    return passed(replace(entry.certificate, space=case.space, wce2_lower=square, wce2_upper=square), entry)
