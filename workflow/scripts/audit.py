"""Hold what the paper prints against what we compute: one page, and each of its tables beside it."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.paper.audit import audit_markdown, audit_tables
from torusqmc.paper.facts import read_facts
from torusqmc.paper.optima import read_optima
from torusqmc.pipeline.job import results_of, run
from torusqmc.stored.seal import check_seal
from torusqmc.tables import csv_text


def audit(summary: Path, facts: list[Path], page: Path) -> None:
    check_seal(results_of(summary), summary)
    tables = audit_tables(read_optima(summary), read_facts(facts))
    for name, table in tables.items():
        write_text(page.with_name(f"audit_{name}.csv"), csv_text(table))
    write_text(page, audit_markdown(tables))


if __name__ == "__main__":
    run(audit)
