"""The `points` check (Lemma 10.2): the point file is the candidate, and is close to the true minimiser."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .answer import Answer
from .files import digest, read_once
from .refusal import checking, need
from .shapes import DECIMAL
from .witness import AnyWitness

MAX_ROUNDING = Fraction(1, 10**25)

Point = tuple[Fraction, ...]


@dataclass(frozen=True)
class PointFile:
    """A point file that agrees with its candidate."""

    sha256: str  # of the bytes that were parsed
    rounding: Fraction  # r, which docs/spaces.md calls η


def check_points(answer: Answer, path: Path, coordinate_error: Fraction | None) -> str:
    """`points` (Lemmas 10.2 and 13). Return the SHA-256 of the bytes that were parsed."""
    file = read_point_file(path, answer.candidate)
    if coordinate_error is not None:
        close = is_within(answer, coordinate_error - file.rounding)
        need(close, "coordinate_error is too small", "points")
        if answer.method == "wide":  # Lemma 13.3
            small = answer.convexity is not None and 2 * coordinate_error < answer.convexity
            need(small, "coordinate_error is not below half the convexity", "points")
    return file.sha256


def read_point_file(path: Path, candidate: AnyWitness) -> PointFile:
    """`points`, in every space: the file is within r ≤ 10⁻²⁵ of the candidate."""
    with checking("points", path):
        content = read_once(path)
        points = parse_points(content, len(candidate.axes[0]), len(candidate.axes))
        rounding = greatest_difference(points, candidate)
        need(rounding <= MAX_ROUNDING, "a point differs from the candidate's")
    return PointFile(sha256=digest(content), rounding=rounding)


def parse_points(content: bytes, n: int, dimension: int) -> list[Point]:
    """Parse a header that names the axes, and N rows with a decimal for each."""
    with checking("format"):
        text = content.decode()
    names = list("xyz"[:dimension]) if dimension <= 3 else [f"x{axis + 1}" for axis in range(dimension)]
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n", n + 1)
    header, *rows = (line.split(",") for line in lines)
    shaped = header == names and len(rows) == n and all(len(row) == dimension for row in rows)
    need(shaped, f"the file is not the header {','.join(names)} and N points")
    return [tuple(DECIMAL.read(value, "a coordinate") for value in row) for row in rows]


def greatest_difference(points: list[Point], candidate: AnyWitness) -> Fraction:
    """Return r of `points`: the largest difference between a coordinate in the file and the candidate's."""
    differences = []
    for i, point in enumerate(points):
        for coordinate, axis in zip(point, candidate.axes, strict=True):
            differences.append(abs(coordinate - Fraction(axis[i], candidate.denominator)))
    return max(differences)


def is_within(answer: Answer, distance: Fraction) -> bool:
    """Lemmas 10.2 and 13.2: say whether each coordinate of the candidate is this close to a minimiser's."""
    if distance < 0:
        return False
    if answer.convexity is None:  # then `enclosure` has found the candidate to be the minimiser
        return True
    factor = 8 if answer.method == "wide" else 2
    return answer.n * answer.convexity * distance**2 >= factor * (answer.theta - answer.best.bound)
