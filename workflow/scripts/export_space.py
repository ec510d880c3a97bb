"""Turn a certificate outside the plane's space into a catalogue entry. The checker passes it first."""

from pathlib import Path

from torusqmc.catalog.entries import Entry, write_entry
from torusqmc.catalog.evidence import evidence_references, pack_evidence
from torusqmc.catalog.verification import verify_entry
from torusqmc.files import document_text, read_document
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.receipts import replayed_shards


def export_space(
    certificate: Path, replays: list[Path], config: str, output: Path, archive: Path, verdict: Path
) -> None:
    content = read_document(certificate, "space-certificate")
    content.update(witnesses=[], points=None, config=config)
    text = document_text("space-certificate", content)
    pack_evidence(evidence_references(content), RESULTS, archive)
    claim = verify_entry(Entry(text.encode(), content), archive, replayed=replayed_shards(replays))
    write_entry(output, text, verdict, claim)
    print(claim)


if __name__ == "__main__":
    run(export_space)
