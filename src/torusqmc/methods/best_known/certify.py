"""The certificate of the best set that the heuristic finds, with the floor under it if there is one."""

from dataclasses import replace

from gmpy2 import mpq

from torusqmc.floors.floor import Floor
from torusqmc.heuristics.classes import best_among
from torusqmc.heuristics.driver import find_set
from torusqmc.methods.best_known.claims import best_known_certificate, least_square_in_plane
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.fields import Evidence
from torusqmc.stored.incumbent import GoodClasses


def searched(inputs: Inputs, seed: int, effort: float) -> Certificate:
    """Search for a set, and bound all sets by Lemma 19."""
    n, space = inputs.case.n, inputs.case.space
    best = find_set(n, space, seed=seed, effort=effort)
    if not inputs.all(File.FLOOR):
        return best_known_certificate(best, space, None)
    least = Floor.read(inputs.one(File.FLOOR), n).least_square(space)
    return _on_its_floor(best_known_certificate(best, space, least), inputs)


def in_plane(inputs: Inputs, seed: int, effort: float) -> Certificate:
    """Choose among the good classes if there are any, or search, and bound all sets by Lemma 17."""
    n, space = inputs.case.n, inputs.case.space
    if inputs.all(File.GOOD_CLASSES):
        best = best_among(GoodClasses.read(inputs.one(File.GOOD_CLASSES), n).classes, mpq(space.gamma))
    else:
        best = find_set(n, space, seed=seed, effort=effort)
    least = least_square_in_plane(inputs.case, [Floor.read(inputs.one(File.FLOOR), n).claim])
    return _on_its_floor(best_known_certificate(best, space, least), inputs)


def _on_its_floor(certificate: Certificate, inputs: Inputs) -> Certificate:
    return replace(certificate, evidence=Evidence(floor=inputs.reference(File.FLOOR)))
