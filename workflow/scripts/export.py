"""Write an entry of the catalogue and pack its evidence. The checker passes both first."""

from pathlib import Path

from torusqmc.catalog.entries import write_entry
from torusqmc.catalog.verification import verify_entry
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs, Part
from torusqmc.pipeline.job import run
from torusqmc.stored.archive import pack_evidence
from torusqmc.stored.entry import Entry
from torusqmc.stored.receipts import replayed_shards


def export(inputs: Inputs, part: Part, config: str, archive: Path, verdict: Path, output: Path) -> None:
    entry = Entry.parse(part(inputs, config).encode(), output)
    pack_evidence(entry.content.evidence.references, inputs.results, archive)
    claim = verify_entry(entry, archive, replayed=replayed_shards(inputs.all(File.REPLAY)))
    write_entry(output, entry.data, verdict, claim)
    print(claim)


if __name__ == "__main__":
    run(export)
