"""One page with everything that a run found. It loads nothing, and links to the files beside it."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.report.claims import claims_section
from torusqmc.report.intervals import intervals_section
from torusqmc.report.markup import Floats, Html, join, paragraph, tag
from torusqmc.report.paper_audit import AuditTables, audit_section
from torusqmc.report.problem import problem_section
from torusqmc.report.results import Record, Result, by_gamma, in_plane
from torusqmc.report.run import run_section
from torusqmc.report.sets import sets_section
from torusqmc.report.spaces import space_sections
from torusqmc.report.style import STYLE

_TITLE = "Optimal point sets on the torus"
_HEAD = Html(
    '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    f"<title>{_TITLE}</title>\n<style>{STYLE}</style>\n"
)


def read_images(paths: Iterable[Path]) -> dict[str, bytes]:
    """Read the figures' PNG files, by the figure's name."""
    try:
        return {path.stem: path.read_bytes() for path in paths}
    except OSError as error:
        raise TorusError(f"cannot read {error.filename}: {error.strerror}") from error


def html_report(
    results: Sequence[Result],
    audit: AuditTables,
    images: Mapping[str, bytes],
    *,
    intervals: Sequence[Record] = (),
    settings: Mapping[str, object],
    versions: Mapping[str, str],
    date: datetime.date,
) -> str:
    """Return the page. Its links are right if it is written to the top of the results folder."""
    floats = Floats()
    sections = {"The problem": problem_section(), "What is proved": claims_section(results)}
    for gamma, group in by_gamma(in_plane(results)).items():
        sections[f"Results at γ = {gamma}"] = sets_section(gamma, group, images, floats)
    sections |= space_sections([each for each in results if not each.space.is_plane], images, floats)
    if intervals:
        sections["Whole intervals of γ"] = intervals_section(intervals, images, floats)
    sections["Comparison with the paper"] = audit_section(audit, floats)
    sections["Files and config"] = run_section(settings, versions, floats)

    links, parts = [], []
    for place, (heading, content) in enumerate(sections.items(), start=1):
        links.append(tag("a", heading, href=f"#section{place}"))
        parts.append(tag("section", tag("h2", heading), "\n", content, "\n", id=f"section{place}"))
    dateline = paragraph(f"Report of {date.day} {date:%B %Y}, made with torusqmc {versions['torusqmc']}.")
    body = tag("body", tag("h1", _TITLE), dateline, tag("nav", *links), *parts)
    return str(join(Html("<!DOCTYPE html>\n"), tag("html", tag("head", _HEAD), body, lang="en"), "\n"))
