"""Check the shipped bounds, from which every size of the plane takes its gap (Lemma 16)."""

from torusqmc import checker
from torusqmc.catalog import entries
from torusqmc.catalog.verification import unpacked
from torusqmc.stored.receipts import checking


def verify_shipped(name: str, catalog: entries.Catalog) -> str:
    """Return a shipped bound's claim in the checker's words, once it has passed with its floor."""
    with unpacked(entries.evidence_path(entries.DATA, name)) as folder, checking():
        return checker.verify_bound(catalog.bound(name).data, folder)
