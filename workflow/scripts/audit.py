"""Hold what the paper prints against what we compute: one page, and each of its tables beside it."""

from pathlib import Path

from torusqmc.files import write_text
from torusqmc.paper.audit import audit as make_audit
from torusqmc.paper.facts import read_facts
from torusqmc.paper.optima import read_summary
from torusqmc.pipeline.job import run


def audit(summary: Path, facts: list[Path], page: Path) -> None:
    found = make_audit(read_summary(summary), read_facts(facts))
    for name, sheet in found.tables.items():
        write_text(page.with_name(f"audit_{name}.csv"), sheet.csv())
    write_text(page, found.page)


if __name__ == "__main__":
    run(audit)
