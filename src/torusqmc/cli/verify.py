"""`torusqmc verify --catalog`: put the claims that ship before the independent checker."""

import sys
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from gmpy2 import mpq

from torusqmc.catalog import entries
from torusqmc.catalog.bounds import check_under_sets, verify_shipped
from torusqmc.catalog.entries import Catalog
from torusqmc.catalog.serve import serves, shipped_answer
from torusqmc.catalog.verification import verify_entry
from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.entry_names import is_bound
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.stored.entry import Classes

GAMMAS = (Fraction(1), Fraction(3, 2))  # a proved entry is asked at those that it serves, beside its own


def verify_catalog(*, replay: bool) -> int:
    """Print each entry's claim or its refusal. Return 0 if all pass, and 1 if not."""
    catalog = Catalog()
    names = list(catalog.digests)
    listed = {entries.DATA / entries.MANIFEST, *(entries.entry_path(entries.DATA, name) for name in names)}
    failures = [f"{path} is not in the manifest" for path in set(entries.DATA.glob("*.json")) - listed]
    if not names:
        failures.append("the manifest is empty")
    known, unchecked = _grid_energies(catalog), 0
    for name in names:
        try:
            claim = _bound(name, catalog, known) if is_bound(name) else _entry(name, catalog, replay)
        except TorusError as error:
            failures.append(f"{name}: {error}")
            print(failures[-1], file=sys.stderr, flush=True)
        else:
            unchecked += claim is None
            print(claim or f"{name}: NOT checked here, as its floor is too large to ship.", flush=True)
    if failures:
        print(f"FAILED: {len(failures)} of the catalogue's claims. The first: {failures[0]}", file=sys.stderr)
        return 1
    if unchecked:
        print(
            f"The gaps of large sets rest on those {unchecked} bounds. To make their floors again and hold "
            "the bounds against them: torusqmc run bounds --configfile config/catalog/bounds.yaml"
        )
    skipped = "" if replay else ", but for the replay of their searches"
    print(f"Verified {len(names) - unchecked} of the catalogue's {len(names)} entries{skipped}.")
    return 0


def _entry(name: str, catalog: Catalog, replay: bool) -> str:
    entry = catalog.entry(name)
    claim = verify_entry(entry, entries.evidence_path(entries.DATA, name), replay=replay)
    own = entry.content.case
    if entry.content.status == "proved":
        for space in sorted({own.space, *map(own.space.with_gamma, GAMMAS)}):
            if serves(entry, space):
                status = shipped_answer(Case(own.n, space), entry, catalog).status
                if status != "proved":
                    raise TorusError(f"the answer at gamma = {space.gamma_text} is {status}")
    return claim


def _bound(name: str, catalog: Catalog, known: Mapping[int, mpq]) -> str | None:
    bound = catalog.bound(name)
    check_under_sets(bound, {bound.n: grid_energy(best_lattice(bound.n)), **known})
    return verify_shipped(name, bound)


def _grid_energies(catalog: Catalog) -> dict[int, mpq]:
    """Return the least grid energy among the shipped classes of each size."""
    known = {}
    for name in catalog.entry_names:
        with suppress(TorusError, ValueError):  # a bad entry is refused when its own turn comes
            if isinstance(content := catalog.entry(name).content, Classes):
                known[content.case.n] = min(map(grid_energy, content.classes))
    return known
