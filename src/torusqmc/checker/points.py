"""The `points` check (Lemma 10.2): the point file is the candidate, and is close to the true minimiser."""

from fractions import Fraction
from pathlib import Path

from .answer import Answer
from .files import digest, read_once
from .refusal import checking, need
from .shapes import DECIMAL
from .witness import Witness

MAX_ROUNDING = Fraction(1, 10**25)

Point = tuple[Fraction, Fraction]


def check_points(answer: Answer, path: Path, coordinate_error: Fraction | None) -> str:
    """`points` (Lemmas 10.2 and 13). Return the SHA-256 of the bytes that were parsed."""
    with checking("points", path):
        content = read_once(path)
        rounding = greatest_difference(parse_points(content, answer.n), answer.candidate)
        need(rounding <= MAX_ROUNDING, "a point differs from the candidate's")
    if coordinate_error is not None:
        close = is_within(answer, coordinate_error - rounding)
        need(close, "coordinate_error is too small", "points")
        if answer.method == "wide":  # Lemma 13.3
            small = answer.convexity is not None and 2 * coordinate_error < answer.convexity
            need(small, "coordinate_error is not below half the convexity", "points")
    return digest(content)


def parse_points(content: bytes, n: int) -> list[Point]:
    """Parse the header x,y and N rows of two decimals."""
    with checking("format"):
        text = content.decode()
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n", n + 1)
    header, *rows = (line.split(",") for line in lines)
    shaped = header == ["x", "y"] and len(rows) == n and all(len(row) == 2 for row in rows)
    need(shaped, "the file is not the header x,y and N points")
    return [(DECIMAL.read(x, "a coordinate"), DECIMAL.read(y, "a coordinate")) for x, y in rows]


def greatest_difference(points: list[Point], candidate: Witness) -> Fraction:
    """Return r of `points`: the largest difference between a coordinate in the file and the candidate's."""
    differences = []
    for i, (x, y) in enumerate(points):
        differences.append(abs(x - Fraction(candidate.x[i], candidate.denominator)))
        differences.append(abs(y - Fraction(candidate.y[i], candidate.denominator)))
    return max(differences)


def is_within(answer: Answer, distance: Fraction) -> bool:
    """Lemmas 10.2 and 13.2: say whether each coordinate of the candidate is this close to a minimiser's."""
    if distance < 0:
        return False
    if answer.convexity is None:  # then `enclosure` has found the candidate to be the minimiser
        return True
    factor = 8 if answer.method == "wide" else 2
    return answer.n * answer.convexity * distance**2 >= factor * (answer.theta - answer.best.bound)
