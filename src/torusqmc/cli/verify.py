"""`torusqmc verify --catalog`: put the claims that ship before the independent checker."""

import sys
from fractions import Fraction

from torusqmc.catalog import entries
from torusqmc.catalog.bounds import verify_shipped
from torusqmc.catalog.entries import Catalog
from torusqmc.catalog.serve import shipped_answer, sources
from torusqmc.catalog.verification import verify_entry
from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.entry_names import is_bound
from torusqmc.model.space import parse_space

GAMMAS = (Fraction(1), Fraction(3, 2))  # a proved entry is asked at those that it serves, beside its own
LATIN_MEASURES = "CD", "L2-star", "WD"  # and likewise for the Latin designs of these


def verify_catalog(*, replay: bool) -> int:
    """Print each entry's claim or its refusal. Return 0 if all pass, and 1 if not."""
    catalog = Catalog()
    names = list(catalog.digests)
    listed = {entries.DATA / entries.MANIFEST, *(entries.entry_path(entries.DATA, name) for name in names)}
    failures = [f"{path} is not in the manifest" for path in set(entries.DATA.glob("*.json")) - listed]
    if not names:
        failures.append("the manifest is empty")
    for name in names:
        try:
            claim = verify_shipped(name, catalog) if is_bound(name) else _entry(name, catalog, replay)
        except TorusError as error:
            failures.append(f"{name}: {error}")
            print(failures[-1], file=sys.stderr, flush=True)
        else:
            print(claim, flush=True)
    if failures:
        print(f"FAILED: {len(failures)} of the catalogue's claims. The first: {failures[0]}", file=sys.stderr)
        return 1
    skipped = "" if replay else ", but for the replay of their searches"
    print(f"Verified all {len(names)} entries of the catalogue{skipped}.")
    return 0


def _entry(name: str, catalog: Catalog, replay: bool) -> str:
    entry = catalog.entry(name)
    claim = verify_entry(entry, entries.evidence_path(entries.DATA, name), replay=replay)
    own = entry.content.case
    if entry.content.status == "proved":
        latin = (parse_space(measure=measure, levels=own.n) for measure in LATIN_MEASURES)
        for space in sorted({own.space, *map(own.space.with_gamma, GAMMAS), *latin}):
            case = Case(own.n, space)
            for method, source in sources(case, catalog):
                if source == entry and shipped_answer(case, method, entry, catalog).status != "proved":
                    raise TorusError(f"the answer for {case} is not proved")
    return claim
