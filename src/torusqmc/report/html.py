"""One page with everything that a run found. It loads nothing, and links to the files beside it.

The wording is in templates/. This module hands them the results, and functions that round safely.
"""

import base64
import datetime
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import count, groupby
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import pandas as pd

from torusqmc import wording
from torusqmc.files import read_bytes
from torusqmc.model.case import Case
from torusqmc.model.space import Space
from torusqmc.paper import citation
from torusqmc.paper.audit import AGREES, DIFFERS, AuditTables
from torusqmc.paper.design_tables import Comparison, beside_the_tables
from torusqmc.paper.optima import ERROR_GAMMAS, NOT_COMPUTED, WCE_PER_D2, least_error
from torusqmc.report import claims
from torusqmc.report.names import (
    GROWTH_FIGURE,
    INTERVAL_FIGURE,
    SMOOTHNESS_FIGURE,
    PlannedFigure,
    design_figure,
    planned_figures,
)
from torusqmc.report.run import setting_rows
from torusqmc.stored.summary import BEST_KNOWN, PROVED, UNDECIDED, Result

# The discrepancies that a space's table gives beside wce, each with what wce is divided by.
_DISCREPANCIES = {Space.of(ERROR_GAMMAS["d2"]): {"D₂": WCE_PER_D2}}


class Image(NamedTuple):
    """A figure as the page holds it."""

    source: str
    width: int


class SpaceSection(NamedTuple):
    """The results in one space, the errors that its table has, and each figure with the results in it."""

    space: Space
    results: list[Result]
    divisors: dict[str, int]
    figures: list[tuple[PlannedFigure, list[Result]]]


def read_images(paths: Iterable[Path]) -> dict[str, bytes]:
    """Read the figures' PNG files, by the figure's name."""
    return {path.stem: read_bytes(path) for path in paths}


def html_report(
    results: Sequence[Result],
    audit: AuditTables,
    images: Mapping[str, bytes],
    *,
    intervals: pd.DataFrame,
    settings: Mapping[str, object],
    versions: Mapping[str, str],
    date: datetime.date,
) -> str:
    """Return the page. Its links are right if it is written to the top of the results folder."""
    steady, changing = _split_intervals(intervals)
    page = _environment().get_template("page.html")
    return page.render(
        results=results,
        sections=_space_sections([result for result in results if result.space.is_torus]),
        designs=_design_families(results, settings.get("measures", [])),
        steady_intervals=steady,
        changing_intervals=changing.to_dict("records"),
        audit={name: table.to_dict("records") for name, table in audit.items()},
        images={name: _image(png) for name, png in images.items()},
        settings=setting_rows(settings),
        versions=versions,
        date=date,
        citation=citation,
        next_table=count(1).__next__,
        next_figure=count(1).__next__,
    )


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("torusqmc.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        extensions=["jinja2.ext.do"],
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        beside_the_tables=_beside_the_tables,
        cases=claims.cases,
        every_gamma_claims=claims.every_gamma_claims,
        formal_distance=claims.formal_distance,
        least_error=least_error,
        listing=wording.listing,
        number=wording.number,
        root_down=wording.root_down,
        root_up=wording.root_up,
        round_up=wording.round_up,
        size_ranges=wording.size_ranges,
        whole_number=int,  # Jinja's own `int` reads damaged text as 0
    )
    environment.globals.update(
        design_figure=design_figure,
        PROVED=PROVED,
        UNDECIDED=UNDECIDED,
        BEST_KNOWN=BEST_KNOWN,
        AGREES=AGREES,
        DIFFERS=DIFFERS,
        NOT_COMPUTED=NOT_COMPUTED,
        GROWTH_FIGURE=GROWTH_FIGURE,
        INTERVAL_FIGURE=INTERVAL_FIGURE,
        SMOOTHNESS_FIGURE=SMOOTHNESS_FIGURE,
    )
    return environment


def _space_sections(results: Sequence[Result]) -> list[SpaceSection]:
    """Return a section for each space. Those with figures come first."""
    planned, sections = planned_figures(result.case for result in results), []
    for space, group in groupby(claims.in_order_of_space(results), key=lambda result: result.space):
        own = list(group)
        figures = [
            (figure, [result for result in own if figure.shows(result.n, space)])
            for figure in planned
            if figure.space == space
        ]
        sections.append(SpaceSection(space, own, {"wce": 1, **_DISCREPANCIES.get(space, {})}, figures))
    return sorted(sections, key=lambda section: not section.figures)


def _design_families(results: Sequence[Result], asked: Any) -> dict[str, list[Result]]:
    """Return the designs, and the sets of the torus whose measure the config names."""
    return claims.families(
        result
        for result in results
        if not result.space.is_torus or (result.space.measure and result.space.measure.name in asked)
    )


def _beside_the_tables(result: Result) -> Comparison | None:
    square = result.space.squared_discrepancy(result.wce2_exact or result.wce2_upper)
    return None if square is None else beside_the_tables(Case(result.n, result.space), square)


def _split_intervals(intervals: pd.DataFrame) -> tuple[list[tuple[str, str, list[int]]], pd.DataFrame]:
    """Return each interval with the sizes that have one class throughout, and the rows of the other sizes."""
    has_one_class = intervals.groupby("n")["permutation"].transform("nunique") == 1
    is_steady = has_one_class & (intervals["status"] == PROVED)
    by_ends = intervals[is_steady].groupby(["gamma_low", "gamma_high"])["n"]
    steady = [(low, high, [int(n) for n in sizes]) for (low, high), sizes in by_ends]
    return sorted(steady, key=lambda each: (Fraction(each[1]), Fraction(each[0]))), intervals[~is_steady]


def _image(png: bytes) -> Image:
    width = int.from_bytes(png[16:20]) // 2  # from the PNG header: half size is sharp on any screen
    return Image("data:image/png;base64," + base64.b64encode(png).decode(), width)
