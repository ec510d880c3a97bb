"""`torusqmc verify --catalog`: put every claim that ships before the independent checker."""

import sys
from collections.abc import Mapping

from gmpy2 import mpq

from torusqmc.catalog import entries
from torusqmc.catalog.answers import proved_answer
from torusqmc.catalog.spaces import shipped_answer
from torusqmc.catalog.verification import verify_bound, verify_entry
from torusqmc.errors import TorusError
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.space import Space

GAMMAS = (mpq(1), mpq(3, 2), mpq(MAX_CONVEX_GAMMA))


def verify_catalog(*, replay: bool) -> int:
    """Print each entry's claim or its refusal. Return 0 if all pass, and 1 if not."""
    digests = entries.shipped_digests()
    listed = {entries.DATA / entries.MANIFEST, *(entries.entry_path(entries.DATA, name) for name in digests)}
    failures = [f"{path} is not in the manifest" for path in set(entries.DATA.glob("*.json")) - listed]
    if not digests:
        failures.append("the manifest is empty")
    unchecked = 0
    for name in digests:
        try:
            claim = _verify(name, digests, replay)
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
            f"The checker passed those {unchecked} floors when they were made. To make and check them again: "
            "torusqmc run bounds --configfile config/bounds.yaml"
        )
    skipped = "" if replay else ", but for the replay of their searches"
    print(f"Verified {len(digests) - unchecked} of the catalogue's {len(digests)} entries{skipped}.")
    return 0


def _verify(name: str, digests: Mapping[str, str], replay: bool) -> str | None:
    entry, archive = entries.load_entry(name, digests), entries.evidence_path(entries.DATA, name)
    if entries.is_bound(name):
        return verify_bound(entry, archive)
    claim = verify_entry(entry, archive, replay=replay)
    if entries.is_space_entry(name):
        shipped_answer(name, Space.from_document(entry.content), digests)
    elif entry.content["status"] == "proved":
        for gamma in [mpq(entry.content["reach"])] if "reach" in entry.content else GAMMAS:
            if (status := proved_answer(entry, gamma)["status"]) != "proved":
                raise TorusError(f"the answer at gamma = {gamma} is {status}")
    return claim
