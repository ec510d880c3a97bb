"""Answers at one γ. Each is a certificate's content, and the independent checker has passed it."""

from collections.abc import Mapping

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog.entries import Entry, entry_name, is_bound, load_entry, reaches_of
from torusqmc.cells.bound import evaluate
from torusqmc.cells.minimize import minimize_cells
from torusqmc.cells.select import select_candidate
from torusqmc.cells.verdict import decide, exclude_cells
from torusqmc.files import Document
from torusqmc.floors.floor import FloorBound
from torusqmc.floors.gap import SplineBound, least_energy
from torusqmc.methods.plane.threshold import kappa
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.stored.best_known import best_known_claims
from torusqmc.stored.certificate import certificate_content, proved_claims
from torusqmc.stored.receipts import checking


def proved_answer(entry: Entry, gamma: mpq) -> Document:
    """Compare the classes of a proved entry at a γ that it serves. The status may be `undecided`."""
    minima = list(minimize_cells(entry.content["classes"], gamma))
    witnesses = [minimum.witness for minimum in minima]
    candidate, rivals = select_candidate(minima, gamma)
    energy, floor = evaluate(candidate, gamma).energy, _floor_of(entry, entry.content["n"])
    verdict = decide(candidate, rivals, exclude_cells(witnesses, gamma, energy).left, gamma)
    claims = proved_claims(candidate, verdict, gamma) | {
        "kappa": floor and str(kappa(floor, 1 / gamma, energy)),
        "rivals": [rival.to_document() for rival in rivals],
        "witnesses": [witness.to_document() for witness in witnesses],
    }
    answer = certificate_content(candidate, Space.of(gamma), claims)
    with checking():
        checker.verify_answer(entry.data, answer)
    return answer


def best_known_answer(best: Witness, gamma: mpq, digests: Mapping[str, str]) -> Document:
    """Give any set its error, and the best lower bound that the shipped floors give for its size."""
    n = len(best.permutation)
    names = [*filter(is_bound, digests), *(entry_name(n, reach) for reach in reaches_of(n, digests))]
    entries = [load_entry(name, digests) for name in names]
    floors = [floor for entry in entries if (floor := _floor_of(entry, n))]
    answer = certificate_content(
        best, Space.of(gamma), best_known_claims(best, gamma, least_energy(floors, 1 / gamma))
    )
    with checking():
        checker.verify_best_known(answer, [entry.data for entry in entries])
    return answer


def _floor_of(entry: Entry, n: int) -> FloorBound | None:
    content = entry.content
    if "origin" in content:
        return SplineBound(*(mpq(content[key]) for key in ("nu", "mean", "origin"))).at(n)
    return content["floor"] and FloorBound(n, mpq(content["floor"]["nu"]), mpq(content["floor"]["bound"]))
