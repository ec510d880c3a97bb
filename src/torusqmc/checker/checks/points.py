"""The `points` check (Lemma 10.2): the point file is the candidate. Each method adds how close that is."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from ..formats.files import digest, read_once
from ..formats.tables import Point, parse_points
from ..formats.witness import Witness
from ..refusal import checking, need

MAX_ROUNDING = Fraction(1, 10**25)


@dataclass(frozen=True)
class PointFile:
    """A point file that agrees with its candidate."""

    sha256: str  # of the bytes that were parsed
    rounding: Fraction  # r, which docs/specification/checks.md calls η


def check_point_file(path: Path, candidate: Witness) -> PointFile:
    """`points`: the file is within r ≤ 10⁻²⁵ of the candidate."""
    with checking("points", path):
        content = read_once(path)
        points = parse_points(content, len(candidate.axes[0]), len(candidate.axes))
        rounding = greatest_difference(points, candidate)
        need(rounding <= MAX_ROUNDING, "a point differs from the candidate's")
    return PointFile(sha256=digest(content), rounding=rounding)


def greatest_difference(points: list[Point], candidate: Witness) -> Fraction:
    """Return r of `points`: the largest difference between a coordinate in the file and the candidate's."""
    differences = []
    for i, point in enumerate(points):
        for coordinate, axis in zip(point, candidate.axes, strict=True):
            differences.append(abs(coordinate - Fraction(axis[i], candidate.denominator)))
    return max(differences)
