"""Compute the paper's Table 1, in three formats."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.paper.facts import read_facts
from torusqmc.paper.optima import read_optima
from torusqmc.paper.table1 import table1_csv, table1_latex, table1_markdown
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.seal import check_seal


def table1(summary: Path, facts: list[Path], csv: Path, markdown: Path, latex: Path) -> None:
    check_seal(results_of(summary), summary)
    optima = read_optima(summary)
    counts = {n: stored["semi_canonical"] for n, stored in read_facts(facts).items()}
    write_text(csv, table1_csv(optima, counts))
    write_text(markdown, table1_markdown(optima, counts))
    write_text(latex, table1_latex(optima, counts))


if __name__ == "__main__":
    run(table1)
