"""The intervals of γ on which one class is optimal: their section of the report."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from torusqmc.report.markup import Floats, Html, join, link, paragraph, tag
from torusqmc.report.names import INTERVAL_FIGURE
from torusqmc.report.results import PROVED, Record
from torusqmc.report.wording import size_ranges


def rows_by_size(intervals: Sequence[Record]) -> dict[int, list[Record]]:
    """Group the rows of intervals.csv, which are in the order of N and γ."""
    return {n: list(rows) for n, rows in groupby(intervals, key=lambda row: int(row["n"]))}


def intervals_section(intervals: Sequence[Record], images: Mapping[str, bytes], floats: Floats) -> Html:
    """State where one class is optimal throughout, and list the changes of class."""
    steady: dict[str, list[int]] = {}
    changing = []
    for n, rows in rows_by_size(intervals).items():
        if len(rows) == 1 and rows[0]["status"] == PROVED:
            steady.setdefault(rows[0]["gamma_high"], []).append(n)
        else:
            changing += [[n, row["gamma_low"], row["gamma_high"], _classes(row)] for row in rows]
    parts = [
        paragraph(f"For N = {size_ranges(sizes)}, one class holds the optimum for every γ in (0, {high}].")
        for high, sizes in sorted(steady.items(), key=lambda item: Fraction(item[0]))
    ]
    if changing:
        caption = (
            "The sizes at which more than one class appears. At every γ of a row, the optimal sets are "
            "proved to lie in the classes listed. A narrow row with two classes encloses a change."
        )
        parts.append(floats.table(caption, ["N", "From γ", "To γ", "Class"], changing, wide="Class"))
    description = "The intervals of γ on which one class is proved optimal, for each N."
    data = join(link("Data", "tables/intervals.csv"), ", ")
    parts.append(
        floats.figure(
            images[INTERVAL_FIGURE], description, data, link("PDF", f"figures/{INTERVAL_FIGURE}.pdf")
        )
    )
    return join(*parts)


def _classes(row: Record) -> Html:
    first, *others = row["permutation"].split("; ")
    return join(tag("div", f"({first})"), *(tag("div", f"or ({other})") for other in others))
