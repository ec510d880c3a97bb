"""Write one page with everything that the run found."""

import json
from datetime import date
from pathlib import Path

from torusqmc.files import write_text
from torusqmc.paper.audit import read_audit
from torusqmc.pipeline.job import results_of, run
from torusqmc.report import html
from torusqmc.report.run import software_versions
from torusqmc.stored.interval_table import read_intervals
from torusqmc.stored.seal import check_seal
from torusqmc.stored.summary import read_results


def html_report(
    summary: Path, intervals: Path, audits: list[Path], figures: list[Path], settings: str, output: Path
) -> None:
    for table in (summary, intervals):
        check_seal(results_of(table), table)
    page = html.html_report(
        read_results(summary),
        read_audit(audits),
        html.read_images(figures),
        intervals=read_intervals(intervals),
        settings=json.loads(settings),
        versions=software_versions(),
        date=date.today(),
    )
    write_text(output, page)


if __name__ == "__main__":
    run(html_report)
