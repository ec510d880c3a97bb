"""Read what the comparison, the figures and the report show."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.report.names import panel_figures

PROVED, UNDECIDED, BEST_KNOWN = "proved", "undecided", "best-known"

Record = dict[str, str]  # a row of a CSV file as text, so that no digit is lost or added
Points = list[tuple[float, float]]


@dataclass(frozen=True)
class Result:
    """A row of summary.csv. docs/workflow.md describes the columns."""

    n: int
    space: Space
    status: str
    wce: str
    wce2_lower: Fraction | None
    wce2_upper: Fraction
    wce2_exact: Fraction | None
    permutation: str
    lattice_generator: int | str | None  # outside the plane, the generating vector as text
    coordinate_error: Fraction | None
    every_gamma: bool
    undecided_with: tuple[str, ...]
    gap: Fraction | None
    points: str
    certificate: str
    formal: bool = False

    @property
    def gamma(self) -> Fraction:
        return self.space.gamma


def read_records(path: Path) -> list[Record]:
    """Read a CSV file that has a header."""
    with _reading(path), path.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, restval=""))


def read_results(summary: Path) -> list[Result]:
    """Read summary.csv, in the order of N and then γ."""
    records = read_records(summary)
    with _reading(summary):
        return sorted(map(_result, records), key=lambda result: (result.n, result.space))


def in_plane(results: Iterable[Result]) -> list[Result]:
    """Return the results in the paper's space."""
    return [result for result in results if result.space.is_plane]


def read_points(folder: Path, results: Iterable[Result]) -> dict[Result, Points]:
    """Read each result's point file from the results folder."""
    points = {}
    for result in results:
        records = read_records(folder / result.points)
        with _reading(folder / result.points):
            points[result] = [(float(record["x"]), float(record["y"])) for record in records]
    return points


def by_gamma(results: Iterable[Result]) -> dict[Fraction, list[Result]]:
    """Group results by γ, in rising order."""
    groups: dict[Fraction, list[Result]] = {}
    for result in sorted(results, key=lambda result: (result.gamma, result.n)):
        groups.setdefault(result.gamma, []).append(result)
    return groups


def panel_results(gamma: Fraction, results: Iterable[Result]) -> dict[str, list[Result]]:
    """Return the name and the results of each figure of point sets at one γ."""
    by_size = {result.n: result for result in results}
    best_known = [n for n, result in by_size.items() if result.status == BEST_KNOWN]
    searched = [n for n in by_size if n not in best_known]
    panels = panel_figures(gamma, searched, best_known)
    return {name: [by_size[n] for n in sizes] for name, sizes in panels.items()}


def _result(record: Record) -> Result:
    if record["status"] not in (PROVED, UNDECIDED, BEST_KNOWN):
        raise ValueError(f"unknown status {record['status']!r}")
    space, generators = Space.from_document(record), record["lattice_generator"] or None
    return Result(
        n=int(record["n"]),
        space=space,
        status=record["status"],
        wce=record["wce"],
        wce2_lower=_optional(record["wce2_lower"]),
        wce2_upper=Fraction(record["wce2_upper"]),
        wce2_exact=_optional(record["wce2_exact"]),
        permutation=record["permutation"],
        lattice_generator=int(generators) if generators and space.dimension == 2 else generators,
        coordinate_error=_optional(record["coordinate_error"]),
        every_gamma=record["every_gamma"] == "true",
        undecided_with=tuple(filter(None, record["undecided_with"].split("; "))),
        gap=_optional(record["gap"]),
        points=record["points"],
        certificate=record["certificate"],
        formal=record.get("formal") == "true",
    )


def _optional(text: str) -> Fraction | None:
    return Fraction(text) if text else None


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise TorusError(f"{path} has no column {error}: delete it and run again") from error
    except (OSError, ValueError, ZeroDivisionError, csv.Error) as error:
        raise TorusError(f"cannot read {path}: {error}") from error
