"""Have the checker verify the error of a best-known set, and the floor under it."""

from pathlib import Path

from torusqmc import checker
from torusqmc.pipeline.job import run
from torusqmc.stored.receipts import checking, write_verdict


def verify_best_known(certificate: Path, output: Path) -> None:
    with checking():
        verdict = checker.check_certificate(certificate)
    write_verdict(output, verdict)
    print(verdict.theorem)


if __name__ == "__main__":
    run(verify_best_known)
