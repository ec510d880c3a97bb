"""Write a row for each certificate that the checker passed, and the message that closes a run."""

from pathlib import Path

from torusqmc import checker
from torusqmc.files import read_document, write_text
from torusqmc.formal.receipt import read_receipt
from torusqmc.model.space import Space
from torusqmc.pipeline.job import RESULTS, run
from torusqmc.report.claims import summary_in_words
from torusqmc.report.names import remove_figures
from torusqmc.stored.receipts import checking, read_verified
from torusqmc.stored.summary import summary_csv, summary_row


def summarize(
    certificates: list[Path], verdicts: list[Path], receipts: list[Path], output: Path, message: Path
) -> None:
    from_coq = {RESULTS / "certificates" / receipt.name: receipt for receipt in receipts}
    rows = []
    for certificate, verdict in zip(certificates, verdicts, strict=True):
        formal = certificate in from_coq and read_receipt(from_coq[certificate], certificate) is not None
        stored = read_verified(certificate, verdict, RESULTS)
        rows.append(summary_row(stored, certificate.relative_to(RESULTS), formal=formal))
    rows.sort(key=lambda row: (row["dimension"], row["smoothness"], row["n"], Space.from_document(row)))
    table, words = summary_csv(rows), summary_in_words(rows)
    verified = {read_document(verdict, "verdict")["certificate"] for verdict in verdicts}
    with checking():
        checker.check_summary(RESULTS, table, verified=verified)
    remove_figures(RESULTS / "figures")  # they show the last summary, also if this run stops here
    write_text(output, table)
    write_text(message, words)
    print(words, end="")


if __name__ == "__main__":
    run(summarize)
