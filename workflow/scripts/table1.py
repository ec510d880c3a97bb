"""Compute the paper's Table 1, in three formats."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.paper.facts import read_facts
from torusqmc.paper.optima import read_summary
from torusqmc.paper.table1 import table1 as make_table1
from torusqmc.pipeline.job import run


def table1(summary: Path, facts: list[Path], csv: Path, markdown: Path, latex: Path) -> None:
    table = make_table1(read_summary(summary), read_facts(facts))
    write_text(csv, table.csv)
    write_text(markdown, table.markdown)
    write_text(latex, table.latex)


if __name__ == "__main__":
    run(table1)
