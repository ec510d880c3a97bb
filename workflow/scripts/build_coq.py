"""Compile the Coq development, and print what each of its main theorems assumes."""

from pathlib import Path

from torusqmc.formal.coq import build
from torusqmc.pipeline.job import run


def build_coq(output: Path) -> None:
    for theorem, assumptions in build(output).items():
        print(f"{theorem} assumes only: {' '.join(assumptions)}")


if __name__ == "__main__":
    run(build_coq)
