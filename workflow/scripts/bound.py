"""Make a floor that bounds every size, and its catalogue entry, which the checker passes first (Lemma 16)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog.entries import write_entry
from torusqmc.catalog.evidence import pack_evidence
from torusqmc.catalog.export import bound_entry
from torusqmc.files import document_text, reference
from torusqmc.floors.propose.splitting import quick_floor
from torusqmc.model.limits import MAX_SHIPPED_BOUND
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.stored.receipts import checking


def bound(n: int, nu: mpq, config: str, floor: Path, output: Path, archive: Path, verdict: Path) -> None:
    solved = quick_floor(n, nu)
    solved.write(floor)
    content = bound_entry(solved, reference(RESULTS, floor))
    text = document_text("bound", {"config": config, **content})
    with checking():
        claim = checker.verify_bound(text.encode(), RESULTS)
    pack_evidence([content["floor"]] if n <= MAX_SHIPPED_BOUND else [], RESULTS, archive)
    write_entry(output, text, verdict, claim)
    print(claim)


if __name__ == "__main__":
    run(bound)
