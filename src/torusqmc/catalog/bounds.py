"""Check the shipped bounds, from which every size of the plane takes its gap (Lemma 16)."""

from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog import entries
from torusqmc.catalog.verification import unpacked
from torusqmc.errors import TorusError
from torusqmc.model.entry_names import bound_name
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE
from torusqmc.stored.entry import Bound
from torusqmc.stored.receipts import checking

# These floors are too large to ship. Every other bound needs its floor, whatever it says of itself.
_TOO_LARGE = {
    Fraction(1, 18): (150, 180, 216, 256, 300, 360, 400, 450, 540, 648, 800, 960),
    Fraction(1, 24): (160, 240, 360, 540, 864),
    Fraction(1, 64): (180, 300, 480, 800),
}
WITHOUT_FLOOR = frozenset(bound_name(n, nu) for nu, sizes in _TOO_LARGE.items() for n in sizes)


def verify_shipped(name: str, bound: Bound) -> str | None:
    """Return a shipped bound's claim in the checker's words, or None if its floor does not ship."""
    if name in WITHOUT_FLOOR:
        return None
    with unpacked(entries.evidence_path(entries.DATA, name)) as folder, checking():
        return checker.verify_bound(bound.data, folder)


def check_under_sets(bound: Bound, grid_energies: Mapping[int, mpq]) -> None:
    """Refuse a bound that lies above a real set. This needs no floor, and passing it proves nothing."""
    for n, energy in grid_energies.items():
        if bound.claim.at(n).bound > energy:
            raise TorusError(f"the bound lies above the energy of a set of {n} points")


def confirm(name: str, shipped: Bound, remade: Bound, results: Path) -> str:
    """Say how a shipped bound is confirmed, or refuse. The floor of `remade` lies under `results`."""
    if verify_shipped(name, shipped):
        return "confirmed by the floor that ships with it"
    with checking():
        checker.verify_bound(remade.data, results)
    sizes = range(1, MAX_BEST_KNOWN_SIZE + 1)
    excess, n = max((shipped.claim.at(n).bound - max(0, remade.claim.at(n).bound), n) for n in sizes)
    if excess > 0:
        raise TorusError(
            f"at N = {n} it is {float(excess):.1e} above the floor made here "
            "(the solver works in floats, so another processor may reach a slightly different floor)"
        )
    return f"confirmed by the floor made here, for every N ≤ {MAX_BEST_KNOWN_SIZE}"
