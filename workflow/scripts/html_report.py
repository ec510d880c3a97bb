"""Write one page with everything that the run found."""

import json
from datetime import date
from pathlib import Path

from torusqmc.files import write_text
from torusqmc.pipeline.job import run
from torusqmc.report import html
from torusqmc.report.paper_audit import read_audit
from torusqmc.report.results import read_records, read_results
from torusqmc.report.run import software_versions


def html_report(
    summary: Path, intervals: Path, audits: list[Path], figures: list[Path], settings: str, output: Path
) -> None:
    page = html.html_report(
        read_results(summary),
        read_audit(audits),
        html.read_images(figures),
        intervals=read_records(intervals),
        settings=json.loads(settings),
        versions=software_versions(),
        date=date.today(),
    )
    write_text(output, page)


if __name__ == "__main__":
    run(html_report)
