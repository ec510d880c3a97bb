"""`torusqmc verify --catalog`: put every claim that ships before the independent checker."""

import sys

from gmpy2 import mpq

from torusqmc.catalog import entries
from torusqmc.catalog.serve import checked_answer
from torusqmc.catalog.verification import verify_entry
from torusqmc.errors import TorusError

GAMMAS = (mpq(1), mpq(3, 2), mpq(6))


def verify_catalog(*, replay: bool) -> int:
    """Print each entry's claim or its refusal. Return 0 if all pass, and 1 if not."""
    digests = entries.shipped_digests()
    listed = {entries.entry_path(entries.DATA, n) for n in digests}
    failures = [f"{path} is not in the manifest" for path in set(entries.DATA.glob("n*.json")) - listed]
    if not digests:
        failures.append("the manifest is empty")
    for n, sha256 in digests.items():
        try:
            print(_verify_size(n, sha256, replay), flush=True)
        except TorusError as error:
            failures.append(f"N = {n}: {error}")
            print(failures[-1], file=sys.stderr, flush=True)
    if failures:
        print(f"FAILED: {len(failures)} of the catalogue's claims. The first: {failures[0]}", file=sys.stderr)
        return 1
    skipped = "" if replay else ", but for the replay of their searches"
    print(f"Verified all {len(digests)} entries of the catalogue{skipped}.")
    return 0


def _verify_size(n: int, sha256: str, replay: bool) -> str:
    entry = entries.load_entry(n, sha256)
    claim = verify_entry(entry, entries.evidence_path(entries.DATA, n), replay=replay)
    for gamma in GAMMAS:
        if (status := checked_answer(entry, gamma)["status"]) != entry.content["status"]:
            raise TorusError(f"the answer at gamma = {gamma} is {status}")
    return claim
