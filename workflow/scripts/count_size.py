"""Count the permutations and classes of one size, and check its lattices."""

from pathlib import Path

from torusqmc.files import write_document
from torusqmc.paper.facts import size_facts
from torusqmc.pipeline.job import run


def count_size(n: int, output: Path) -> None:
    write_document(output, "size-facts", size_facts(n))


if __name__ == "__main__":
    run(count_size)
