"""Make a floor that bounds every size, and its catalogue entry, which the checker passes first (Lemma 16)."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc import checker
from torusqmc.catalog.entries import write_entry
from torusqmc.files import reference
from torusqmc.floors.gap import SplineBound
from torusqmc.floors.solve import small_floor
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.archive import pack_evidence
from torusqmc.stored.entry import Bound
from torusqmc.stored.receipts import checking


def bound(n: int, nu: str, config: str, floor: Path, archive: Path, verdict: Path, output: Path) -> None:
    results, solved = results_of(output), small_floor(n, mpq(nu.removesuffix(".").replace("_", "/")))
    solved.write(floor)
    entry = Bound.of(n, SplineBound(solved.nu, solved.mean, solved.origin), reference(results, floor), config)
    with checking():
        claim = checker.verify_bound(entry.data, results)
    pack_evidence([entry.floor], results, archive)
    write_entry(output, entry.data, verdict, claim)
    print(claim)


if __name__ == "__main__":
    run(bound)
