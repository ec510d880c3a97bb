"""Write the catalogue entry of a size and pack its evidence. The checker passes both first."""

from pathlib import Path

from torusqmc.catalog.entries import Entry, write_entry
from torusqmc.catalog.evidence import evidence_references, pack_evidence
from torusqmc.catalog.export import best_known_entry, proved_entry
from torusqmc.catalog.verification import verify_entry
from torusqmc.files import document_text
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.receipts import replayed_shards


def export(
    classes: Path,
    evidence: list[Path],
    replays: list[Path],
    config: str,
    output: Path,
    archive: Path,
    verdict: Path,
) -> None:
    if replays:
        content = proved_entry(classes, RESULTS)
    else:
        content = best_known_entry(classes, evidence[0] if evidence else None, RESULTS)
    text = document_text("catalog", {"config": config, **content})
    entry = Entry(text.encode(), content)
    pack_evidence(evidence_references(content), RESULTS, archive)
    claim = verify_entry(entry, archive, replayed=replayed_shards(replays))
    write_entry(output, text, verdict, claim)
    print(claim)


if __name__ == "__main__":
    run(export)
