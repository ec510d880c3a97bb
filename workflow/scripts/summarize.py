"""Write a row for each certificate that the checker passed, and the message that closes a run."""

from pathlib import Path

from torusqmc import checker
from torusqmc.formal.receipt import read_receipt
from torusqmc.pipeline.job import results_of, run
from torusqmc.report.claims import summary_in_words, unreached_in_words
from torusqmc.report.names import remove_figures
from torusqmc.stored.receipts import checking, read_verified
from torusqmc.stored.seal import check_unchanged, write_sealed
from torusqmc.stored.summary import row_space, summary_csv, summary_row


def summarize(
    certificates: list[Path],
    verdicts: list[Path],
    receipts: list[Path],
    unreached: int,
    message: Path,
    output: Path,
) -> None:
    results, rows, checked = results_of(output), [], []
    from_coq = {results / "certificates" / receipt.name: receipt for receipt in receipts}
    for path, verdict in zip(certificates, verdicts, strict=True):
        certificate, files = read_verified(results, path, verdict)
        claim, coq_files = read_receipt(results, from_coq[path], path) if path in from_coq else (None, [])
        distance = claim.distance if claim else None
        rows.append(summary_row(certificate, path.relative_to(results), formal_distance=distance))
        checked += files + coq_files
    check_unchanged(results, checked)
    rows.sort(key=lambda row: (row["dimension"], row["smoothness"], row["n"], row_space(row)))
    table, words = summary_csv(rows), summary_in_words(rows) + unreached_in_words(unreached)
    with checking():
        checker.check_summary(results, table, verified={named["sha256"] for named in checked})
    remove_figures(results / "figures")  # they show the last summary, also if this run stops here
    write_sealed(results, {output: table, message: words}, checked)
    print(words, end="")


if __name__ == "__main__":
    run(summarize)
